#include "core/output/vector_writer.h"

#include "core/support/error.h"
#include "core/support/gdal_scope.h"
#include "core/support/paths.h"

#include <ogrsf_frmts.h>

namespace canopy {
namespace {

const char *driver_for(const std::string &path) {
    const std::string extension = file_extension(path);
    if (extension == "gpkg")
        return "GPKG";
    if (extension == "geojson" || extension == "json")
        return "GeoJSON";
    throw Error("Cannot write ", path,
                ": use .gpkg or .geojson. Other formats cut long names and paths short.");
}

OGRFieldType ogr_type(Column::Type type) {
    constexpr std::array types{OFTString, OFTInteger, OFTReal, OFTDate};
    return types.at(static_cast<std::size_t>(type));
}

} // namespace

VectorWriter::VectorWriter(Outputs &outputs, const std::string &path, const std::string &layer_name,
                           const Crs &crs, const std::vector<Column> &columns)
    : failing_(concat("Cannot write ", path)) {
    const GdalScope gdal;
    GDALDriver *driver = GetGDALDriverManager()->GetDriverByName(driver_for(path));
    dataset_.reset(driver->Create(outputs.stage(path).c_str(), 0, 0, 0, GDT_Unknown, nullptr));
    gdal.check(dataset_ != nullptr, failing_);
    // The layer keeps a counted reference to its system.
    const std::shared_ptr<OGRSpatialReference> system(crs.to_ogr().Clone(),
                                                      [](auto *held) { held->Release(); });
    layer_ = dataset_->CreateLayer(layer_name.c_str(), system.get(), wkbPolygon, nullptr);
    gdal.check(layer_ != nullptr, failing_);
    for (const Column &column : columns) {
        OGRFieldDefn field(column.name.c_str(), ogr_type(column.type));
        gdal.check(layer_->CreateField(&field) == OGRERR_NONE, failing_);
    }
    for (const auto &[key, value] : outputs.provenance().metadata())
        layer_->SetMetadataItem(key.c_str(), value.c_str());
    in_transaction_ =
        dataset_->TestCapability(ODsCTransactions) != 0 && dataset_->StartTransaction() == OGRERR_NONE;
}

VectorWriter::~VectorWriter() {
    const GdalScope gdal;
    dataset_.reset();
}

void VectorWriter::add_polygon(const std::vector<Point> &ring, const Metadata &cells) {
    const GdalScope gdal;
    OGRFeature feature(layer_->GetLayerDefn());
    for (int field = 0; field < feature.GetFieldCount(); ++field) {
        const std::string cell = lookup(cells, feature.GetFieldDefnRef(field)->GetNameRef());
        if (cell.empty())
            feature.SetFieldNull(field);
        else if (feature.GetFieldDefnRef(field)->GetType() == OFTReal)
            feature.SetField(field, parse_number(cell).value());
        else
            feature.SetField(field, cell.c_str());
    }
    if (ring.size() >= 3) {
        OGRLinearRing outline;
        for (const Point &point : ring)
            outline.addPoint(point.x, point.y);
        outline.closeRings();
        OGRPolygon polygon;
        polygon.addRing(&outline);
        feature.SetGeometry(&polygon);
    }
    gdal.check(layer_->CreateFeature(&feature) == OGRERR_NONE, failing_);
}

void VectorWriter::close() {
    const GdalScope gdal;
    gdal.check(!in_transaction_ || dataset_->CommitTransaction() == OGRERR_NONE, failing_);
    dataset_.reset();
    gdal.check(true, failing_);
}

} // namespace canopy
