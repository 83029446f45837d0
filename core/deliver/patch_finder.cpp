#include "core/deliver/patch_finder.h"

#include "core/raster/dataset_pool.h"
#include "core/raster/plane.h"
#include "core/support/gdal_scope.h"

#include <gdal_alg.h>
#include <ogrsf_frmts.h>

#include <numeric>

namespace canopy {

std::vector<std::vector<Run>> connect(const std::vector<Run> &runs, bool diagonals) {
    // Each run points to an earlier one of its patch, and the first to itself.
    std::vector<std::size_t> parent(runs.size());
    std::iota(parent.begin(), parent.end(), 0);
    const auto root = [&](std::size_t i) {
        while (parent[i] != i)
            i = parent[i] = parent[parent[i]];
        return i;
    };
    const auto unite = [&](std::size_t a, std::size_t b) {
        a = root(a);
        b = root(b);
        parent[std::max(a, b)] = std::min(a, b);
    };
    const int slack = diagonals ? 1 : 0;
    for (std::size_t i = 0, above = 0; i < runs.size(); ++i) {
        const Run &run = runs[i];
        if (i > 0 && runs[i - 1].y == run.y && runs[i - 1].end() == run.x)
            unite(i - 1, i);
        while (runs[above].y < run.y - 1 ||
               (runs[above].y == run.y - 1 && runs[above].end() + slack <= run.x))
            ++above;
        for (std::size_t j = above; runs[j].y == run.y - 1 && runs[j].x < run.end() + slack; ++j)
            unite(j, i);
    }

    std::vector<std::vector<Run>> patches;
    std::vector<std::size_t> patch_of(runs.size());
    for (std::size_t i = 0; i < runs.size(); ++i) {
        patch_of[i] = root(i) == i ? patches.size() : patch_of[root(i)];
        if (patch_of[i] == patches.size())
            patches.emplace_back();
        patches[patch_of[i]].push_back(runs[i]);
    }
    return patches;
}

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
