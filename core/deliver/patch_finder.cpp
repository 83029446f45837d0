#include "core/deliver/patch_finder.h"

#include "core/raster/dataset_pool.h"
#include "core/raster/plane.h"
#include "core/support/gdal_scope.h"

#include <gdal_alg.h>
#include <ogrsf_frmts.h>

namespace canopy {

std::string outline_of(const std::vector<Run> &patch, const Grid &grid) {
    Window box;
    for (const Run &run : patch)
        box = box | Window{run.x, run.y, run.length, 1};
    Flags inside(box);
    for (const Run &run : patch)
        std::fill_n(&inside(run.x, run.y), run.length, 1);

    const GdalScope gdal;
    const char *failing = "Cannot outline a patch";
    GDALDriverManager &drivers = *GetGDALDriverManager();
    const Dataset raster(
        drivers.GetDriverByName("MEM")->Create("", box.width, box.height, 1, GDT_Byte, nullptr));
    const Dataset vector(drivers.GetDriverByName("Memory")->Create("", 0, 0, 0, GDT_Unknown, nullptr));
    gdal.check(raster && vector, failing);
    Grid::Transform transform = grid.part(box).transform();
    raster->SetGeoTransform(transform.data());
    GDALRasterBand *band = raster->GetRasterBand(1);
    OGRLayer *layer = vector->CreateLayer("patch", nullptr, wkbPolygon, nullptr);
    // Parts that touch at a corner come out apart, as a valid geometry needs.
    gdal.check(band->RasterIO(GF_Write, 0, 0, box.width, box.height, inside.data(), box.width, box.height,
                              GDT_Byte, 0, 0, nullptr) == CE_None &&
                   GDALPolygonize(band, band, OGRLayer::ToHandle(layer), -1, nullptr, nullptr, nullptr) ==
                       CE_None,
               failing);
    OGRMultiPolygon parts;
    for (const auto &feature : *layer)
        parts.addGeometryDirectly(feature->StealGeometry());
    std::string wkb(parts.WkbSize(), '\0');
    parts.exportToWkb(wkbNDR, reinterpret_cast<unsigned char *>(wkb.data()));
    return wkb;
}

} // namespace canopy
