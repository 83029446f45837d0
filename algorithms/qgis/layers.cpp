#include "algorithms/qgis/layers.h"

#include "algorithms/qgis/versions.h"
#include "core/support/error.h"
#include "core/support/gdal_scope.h"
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
    const GdalScope quiet; // An empty raster has no statistics, which is no error.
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

std::string cell_text(const QVariant &cell) {
    if (cell.isNull())
        return "";
    return cell.userType() == QMetaType::Double ? exact(cell.toDouble()) : cell.toString().toStdString();
}

std::vector<std::string> column_names(const QgsFields &fields) {
    std::vector<std::string> names;
    for (const QString &name : fields.names())
        names.push_back(name.toStdString());
    return names;
}

std::vector<std::string> cells_of(const QgsFeature &feature) {
    std::vector<std::string> cells;
    for (const QVariant &cell : feature.attributes())
        cells.push_back(cell_text(cell));
    return cells;
}

Polygons polygons_of(const QgsVectorLayer &layer, bool with_attributes) {
    const std::string name = name_for_messages(layer);
    const auto crs = crs_from(layer.crs());
    if (!crs)
        throw Error(name, " has no coordinate reference system (CRS). Assign it one.");
    Polygons polygons{name, *crs, {}, column_names(layer.fields())};
    QgsFeatureIterator features =
        layer.getFeatures(with_attributes ? QgsFeatureRequest() : QgsFeatureRequest().setNoAttributes());
    for (QgsFeature feature; features.nextFeature(feature);) {
        if (feature.hasGeometry())
            polygons.wkb.push_back(feature.geometry().asWkb().toStdString());
        if (feature.hasGeometry() && with_attributes)
            polygons.cells.push_back(cells_of(feature));
    }
    return polygons;
}

bool is_csv(const std::string &path) {
    const std::string extension = file_extension(path);
    return extension == "csv" || extension == "tsv" || extension == "txt";
}

bool is_unloaded_file(const QVariant &value, QgsProcessingContext &context) {
    return value.userType() == QMetaType::QString && path_exists(value.toString().toStdString()) &&
           QgsProcessingUtils::mapLayerFromString(value.toString(), context, false) == nullptr;
}

/// The CSV file that is given, unless QGIS knows more of it: a filter, a selection, edits, or what its
/// coordinates are.
std::string plain_csv_of(const Given &given) {
    if (is_unloaded_csv(given.value, given.context))
        return given.value.toString().toStdString();
    const auto *layer =
        qobject_cast<QgsVectorLayer *>(layer_of(given, QgsProcessingUtils::LayerHint::Vector));
    const bool plain = layer != nullptr &&
                       given.value.userType() != qMetaTypeId<QgsProcessingFeatureSourceDefinition>() &&
                       !layer->isSpatial() && !layer->isModified() && layer->subsetString().isEmpty() &&
                       layer->fields().count() == layer->dataProvider()->fields().count();
    return plain && is_csv(file_of(*layer)) ? file_of(*layer) : "";
}

/// Whatever QGIS reads, as text.
TableSource features_of(const Given &given) {
    const std::unique_ptr<QgsProcessingFeatureSource> source(
        QgsProcessingParameters::parameterAsSource(given.definition, given.value, given.context));
    if (!source)
        throw Error("Cannot open ", as_typed(given),
                    path_exists(as_typed(given)) ? ": it is damaged, or not a vector layer."
                                                 : ": there is no such file.");
    const auto *layer =
        qobject_cast<QgsVectorLayer *>(layer_of(given, QgsProcessingUtils::LayerHint::Vector));
    TableSource table{layer != nullptr ? name_for_messages(*layer) : source->sourceName().toStdString(),
                      false,
                      column_names(source->fields()),
                      {},
                      crs_from(source->sourceCrs())};
    QgsFeatureIterator features = source->getFeatures(QgsFeatureRequest(), qgis::skip_validity_checks);
    for (QgsFeature feature; features.nextFeature(feature);) {
        table.rows.push_back(cells_of(feature));
        if (source->wkbType() == qgis::no_geometry)
            continue;
        if (QgsWkbTypes::geometryType(source->wkbType()) == qgis::polygon_geometry)
            table.polygons.push_back(feature.geometry().asWkb().toStdString());
        const QgsGeometry centre = feature.geometry().centroid();
        table.points.push_back(centre.isEmpty() ? Point{NAN, NAN}
                                                : Point{centre.asPoint().x(), centre.asPoint().y()});
    }
    return table;
}

} // namespace

std::optional<Crs> crs_from(const QgsCoordinateReferenceSystem &crs) {
    if (!crs.isValid())
        return std::nullopt;
    return Crs::parse(crs.toWkt(qgis::preferred_wkt).toStdString());
}

bool is_unloaded_raster(const QVariant &value, QgsProcessingContext &context) {
    return file_extension(value.toString().toStdString()).starts_with("tif") &&
           is_unloaded_file(value, context);
}

bool is_unloaded_csv(const QVariant &value, QgsProcessingContext &context) {
    return is_csv(value.toString().toStdString()) && is_unloaded_file(value, context);
}

std::string packaged_layer_of(const Given &given) {
    const auto *layer =
        qobject_cast<QgsVectorLayer *>(layer_of(given, QgsProcessingUtils::LayerHint::Vector));
    if (layer == nullptr)
        return "";
    const QVariantMap parts =
        QgsProviderRegistry::instance()->decodeUri(layer->providerType(), layer->source());
    if (const QString name = parts.value("layerName").toString(); !name.isEmpty())
        return name.toStdString();
    const QString sublayer = layer->dataProvider()->subLayers().value(0);
    return sublayer.split(QgsDataProvider::sublayerSeparator()).value(1).toStdString();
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

MaskSource mask_from(const Given &given, bool with_attributes) {
    if (is_unloaded_raster(given.value, given.context))
        return raster_from(given);
    if (const auto *layer =
            qobject_cast<QgsVectorLayer *>(layer_of(given, QgsProcessingUtils::LayerHint::UnknownType)))
        return polygons_of(*layer, with_attributes);
    return raster_from(given);
}

TableSource table_from(const Given &given) {
    if (const std::string csv = plain_csv_of(given); !csv.empty())
        return {absolute_path(csv), true};
    return features_of(given);
}

CatalogueRows catalogue_from(const Given &given) {
    const TableSource table = features_of(given);
    CatalogueRows catalogue{
        table.name, path_exists(table.name) ? parent_folder(absolute_path(table.name)) : "", {}};
    for (const std::vector<std::string> &cells : table.rows) {
        Metadata &row = catalogue.rows.emplace_back();
        for (std::size_t column = 0; column < table.columns.size(); ++column)
            row[lower(table.columns[column])] = cells.at(column);
    }
    return catalogue;
}

} // namespace canopy
