#include "core/deliver/patch_finder.h"

#include "core/focal/connect.h"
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

std::vector<Run> runs_of(const Flags &flags, const Plane<double> &times, const Plane<std::int32_t> &zones,
                         const Ground &ground) {
    const AreaField areas = ground.area_field(flags.window());
    std::vector<Run> found;
    for_each_pixel(flags.window(), [&](int x, int y) {
        if (flags(x, y) == 0)
            return;
        if (found.empty() || found.back().y != y || found.back().end() != x ||
            found.back().zone != zones(x, y))
            found.push_back({y, x, 0, zones(x, y), 0, NAN, NAN});
        Run &run = found.back();
        ++run.length;
        run.area += areas.at(x, y);
        run.first = std::fmin(run.first, times(x, y));
        run.last = std::fmax(run.last, times(x, y));
    });
    return found;
}

std::vector<std::vector<Run>> patches_of(std::vector<Run> runs, bool diagonals) {
    std::sort(runs.begin(), runs.end(),
              [](const Run &a, const Run &b) { return std::tie(a.y, a.x) < std::tie(b.y, b.x); });
    return connect(runs, diagonals);
}

Patch::Patch(const std::vector<Run> &runs, const Grid &grid) {
    for (const Run &run : runs) {
        hectares_by_zone[run.zone] += run.area / square_metres_per_hectare;
        hectares += run.area / square_metres_per_hectare;
        pixels += run.length;
        first = std::fmin(first, run.first);
        last = std::fmax(last, run.last);
    }
    zone =
        std::max_element(hectares_by_zone.begin(), hectares_by_zone.end(), [](const auto &a, const auto &b) {
            return a.second < b.second;
        })->first;
    const Run &middle = runs[runs.size() / 2];
    inside = grid.to_map({middle.x + middle.length / 2.0, middle.y + 0.5});
    Reprojection::between(grid.crs(), Crs::wgs84()).apply({&inside, 1});
}

} // namespace canopy
