#include "algorithms/qgis/layers.h"

#include "core/support/error.h"
#include "core/support/paths.h"

#include <qgsprocessingparameters.h>
#include <qgsprocessingutils.h>
#include <qgsproviderregistry.h>
#include <qgsrasterlayer.h>
#include <qgsvectorlayer.h>

namespace canopy {
namespace {

/// The layer's name, id or path, without a "selected features only" wrapped around it.
QVariant unwrapped(const QVariant &value) {
    if (value.userType() == qMetaTypeId<QgsProcessingFeatureSourceDefinition>())
        return QVariant::fromValue(value.value<QgsProcessingFeatureSourceDefinition>().source);
    return value;
}

std::string as_typed(const Given &given) {
    return QgsProcessingParameters::parameterAsString(given.definition, unwrapped(given.value), given.context)
        .toStdString();
}

QgsMapLayer *layer_of(const Given &given, QgsProcessingUtils::LayerHint hint) {
    return QgsProcessingParameters::parameterAsLayer(given.definition, unwrapped(given.value), given.context,
                                                     hint);
}

std::string file_of(const QgsMapLayer &layer) {
    return QgsProviderRegistry::instance()
        ->decodeUri(layer.providerType(), layer.source())
        .value("path")
        .toString()
        .toStdString();
}

std::string name_for_messages(const QgsMapLayer &layer) {
    const std::string file = file_of(layer);
    return file.empty() ? layer.name().toStdString() : file;
}

RasterSource source_of(const QgsRasterLayer &layer) {
    if (layer.providerType() != QLatin1String("gdal"))
        throw Error("The layer ", layer.name().toStdString(),
                    " is not a raster file. Export it as GeoTIFF first.");
    RasterSource source{layer.source().section('|', 0, 0).toStdString()};
    if (path_exists(source.path))
        source.path = absolute_path(source.path);
    const QgsRasterDataProvider &provider = *layer.dataProvider();
    if (layer.crs() != provider.crs())
        source.crs = crs_from(layer.crs());
    source.use_own_nodata = !provider.sourceHasNoDataValue(1) || provider.useSourceNoDataValue(1);
    const auto or_else = [](double bound, double open) { return std::isnan(bound) ? open : bound; };
    for (const QgsRasterRange &range : provider.userNoDataValues(1))
        source.missing.push_back({or_else(range.min(), -HUGE_VAL), or_else(range.max(), HUGE_VAL)});
    return source;
}

Polygons polygons_of(const QgsVectorLayer &layer) {
    const std::string name = name_for_messages(layer);
    const auto crs = crs_from(layer.crs());
    if (!crs)
        throw Error(name, " has no coordinate reference system (CRS). Assign it one.");
    Polygons polygons{name, *crs, {}};
    QgsFeatureIterator features = layer.getFeatures(QgsFeatureRequest().setNoAttributes());
    for (QgsFeature feature; features.nextFeature(feature);)
        if (feature.hasGeometry())
            polygons.wkb.push_back(feature.geometry().asWkb().toStdString());
    return polygons;
}

/// The file behind a vector layer, or an empty string.
std::string vector_file_of(const Given &given) {
    const auto *layer =
        qobject_cast<QgsVectorLayer *>(layer_of(given, QgsProcessingUtils::LayerHint::Vector));
    return layer != nullptr && layer->providerType() == QLatin1String("ogr") ? file_of(*layer) : "";
}

std::string cell_text(const QVariant &cell) {
    if (cell.isNull())
        return "";
    return cell.userType() == QMetaType::Double ? exact(cell.toDouble()) : cell.toString().toStdString();
}

} // namespace

std::optional<Crs> crs_from(const QgsCoordinateReferenceSystem &crs) {
    if (!crs.isValid())
        return std::nullopt;
    return Crs::parse(crs.toWkt(QgsCoordinateReferenceSystem::WKT_PREFERRED).toStdString());
}

bool is_unloaded_raster(const QVariant &value, QgsProcessingContext &context) {
    const std::string path = value.toString().toStdString();
    return value.userType() == QMetaType::QString && file_extension(path).starts_with("tif") &&
           path_exists(path) &&
           QgsProcessingUtils::mapLayerFromString(value.toString(), context, false) == nullptr;
}

RasterSource raster_from(const Given &given) {
    if (is_unloaded_raster(given.value, given.context))
        return {absolute_path(given.value.toString().toStdString())};
    if (const auto *layer =
            qobject_cast<QgsRasterLayer *>(layer_of(given, QgsProcessingUtils::LayerHint::Raster)))
        return source_of(*layer);
    // QGIS does not say why a layer failed to load. GDAL does.
    RasterSource source{as_typed(given)};
    const RasterFile opens(source);
    return source;
}

MaskSource mask_from(const Given &given) {
    if (is_unloaded_raster(given.value, given.context))
        return raster_from(given);
    if (const auto *layer =
            qobject_cast<QgsVectorLayer *>(layer_of(given, QgsProcessingUtils::LayerHint::UnknownType)))
        return polygons_of(*layer);
    return raster_from(given);
}

CatalogueRows catalogue_from(const Given &given) {
    const std::unique_ptr<QgsProcessingFeatureSource> source(
        QgsProcessingParameters::parameterAsSource(given.definition, given.value, given.context));
    if (!source)
        throw Error("Cannot open the catalogue ", as_typed(given),
                    path_exists(as_typed(given)) ? ": it is damaged, or not a vector layer."
                                                 : ": there is no such file.");
    const std::string file = vector_file_of(given);
    CatalogueRows catalogue{file.empty() ? source->sourceName().toStdString() : file,
                            file.empty() ? "" : parent_folder(absolute_path(file)),
                            {}};
    const QStringList columns = source->fields().names();
    QgsFeatureIterator features =
        source->getFeatures(QgsFeatureRequest(), QgsProcessingFeatureSource::FlagSkipGeometryValidityChecks);
    for (QgsFeature feature; features.nextFeature(feature);) {
        Metadata &row = catalogue.rows.emplace_back();
        for (int column = 0; column < columns.size(); ++column)
            row[lower(columns[column].toStdString())] = cell_text(feature.attribute(column));
    }
    return catalogue;
}

} // namespace canopy
