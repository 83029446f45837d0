#include "core/scenes/scene_grid.h"

#include "core/raster/ground.h"
#include "core/support/error.h"

#include <set>

namespace canopy {
namespace {

double map_area(const Grid &grid) {
    const Grid::Transform &t = grid.transform();
    return std::abs(t[1] * t[5] - t[2] * t[4]);
}

Grid finest_grid(const Scene &scene, const Bands &bands) {
    std::set<std::string> paths;
    std::optional<Grid> finest;
    for (const Band band : bands) {
        if (const std::string &path = scene.band(band).path; paths.insert(path).second) {
            const Grid grid = RasterFile(scene.band_file(path)).grid();
            if (!finest || map_area(grid) < map_area(*finest))
                finest = grid;
        }
    }
    return finest.value();
}

/// Grids whose pixels coincide.
struct Family {
    Grid first;
    std::size_t members;
};

std::vector<Family> families_of(const std::vector<Grid> &grids) {
    std::vector<Family> families;
    for (const Grid &grid : grids) {
        const auto family = std::find_if(families.begin(), families.end(), [&](const Family &known) {
            return known.first.aligned_window(grid);
        });
        if (family == families.end())
            families.push_back({grid, 1});
        else
            ++family->members;
    }
    return families;
}

Crs commonest_crs(const std::vector<Family> &families) {
    const auto scenes_in = [&](const Family &family) {
        std::size_t count = 0;
        for (const Family &other : families)
            count += other.first.crs() == family.first.crs() ? other.members : 0;
        return count;
    };
    return std::max_element(families.begin(), families.end(),
                            [&](const Family &a, const Family &b) { return scenes_in(a) < scenes_in(b); })
        ->first.crs();
}

/// Among the finest grids in `crs`, the one that most scenes share.
Grid reference_in(const Crs &crs, const std::vector<Family> &families) {
    constexpr double same_size = 1.001;
    const Family *best = nullptr;
    for (const Family &family : families) {
        if (family.first.crs() != crs)
            continue;
        const double ratio = best == nullptr ? INFINITY : map_area(best->first) / map_area(family.first);
        if (ratio > same_size || (ratio * same_size > 1 && family.members > best->members))
            best = &family;
    }
    return best->first;
}

/// Splits the reference's pixels if scenes in another system are much finer.
Grid refined(const Grid &reference, const std::vector<Family> &families) {
    double parts = 1;
    for (const Family &family : families)
        if (family.first.crs() != reference.crs())
            parts = std::max(
                parts, std::round(Ground(reference).pixel_size().y / Ground(family.first).pixel_size().y));
    const Grid::Transform &t = reference.transform();
    return {reference.crs(), {t[0], t[1] / parts, t[2] / parts, t[3], t[4] / parts, t[5] / parts}, 1, 1};
}

} // namespace

Grid common_grid(const std::vector<Scene> &scenes, const Bands &bands, Pipeline &pipeline) {
    const std::vector<Grid> grids = pipeline.collect(
        scenes.size(), Pipeline::opening_share, [&](std::size_t i) { return finest_grid(scenes[i], bands); });
    const std::vector<Family> families = families_of(grids);
    const Grid reference = refined(reference_in(commonest_crs(families), families), families);
    Window all;
    for (std::size_t i = 0; i < grids.size(); ++i) {
        const Window footprint = reference.window_around(grids[i]);
        all = all | footprint;
        if (footprint.empty() || std::max(all.width, all.height) > Grid::largest_side)
            throw Error("The scene ", scenes[i].name, " (", scenes[i].band(bands.front()).path,
                        ") lies too far from the others to share their grid. Check its coordinate system.");
    }
    return reference.part(all);
}

} // namespace canopy
