#include "core/change/study.h"

#include "core/raster/ground.h"
#include "core/scenes/scene_grid.h"
#include "core/support/error.h"

namespace canopy {
Window Reach::around(const Window &region, const Grid &grid) const {
    const PixelSize pixel = Ground(grid).pixel_size();
    const auto along = [&](double size) {
        return pixels + static_cast<int>(std::min<double>(std::ceil(metres / size), Grid::largest_side));
    };
    return region.grown(along(pixel.x), along(pixel.y));
}

Study open_study(const StudyRequest &request, const Bands &bands, Pipeline &pipeline,
                 const std::optional<DateRange> &context) {
    require_dates(request.period, periods_of(request.scenes), "scenes in " + request.origin);
    std::vector<Scene> scenes = request.scenes;
    std::erase_if(
        scenes, [&](const Scene &scene) { return !context.value_or(request.period).overlaps(scene.period); });

    const Grid grid = request.frozen ? request.frozen->grid
                      : request.grid ? RasterFile(*request.grid).grid()
                                     : common_grid(scenes, bands, request.extent, pipeline);
    const Window region = request.frozen ? request.frozen->region : grid.region(request.extent);
    const PixelSize pixel = Ground(grid).pixel_size();
    Feedback &feedback = pipeline.feedback();
    feedback.info(concat("Reading ", counted(scenes.size(), "scene"), " onto ", region.width, " by ",
                         region.height, " pixels in \"", grid.crs().name(), "\", each ", fixed(pixel.x, 2),
                         " by ", fixed(pixel.y, 2), " m on the ground."));
    MaskPtr forest = open_mask(request.forest, grid, feedback);
    auto [mosaics, kept, screened, survey] =
        screen_scenes(scenes, {grid, region, request.reach.around(region, grid), bands, request.period},
                      request.screening, pipeline);
    if (!request.frozen && screened->indices_touching(region).empty())
        throw Error("None of the ", counted(scenes.size(), "scene"),
                    " of the period lies within the area to map. Check EXTENT and GRID.");
    return {std::move(mosaics), std::move(kept), std::move(screened),
            std::move(forest),  region,          std::move(survey)};
}

Bands shared_bands(const StudyRequest &request) {
    Bands bands(all_bands.begin(), all_bands.end());
    for (const Scene &scene : request.scenes) {
        if (request.period.overlaps(scene.period))
            std::erase_if(bands, [&](Band band) { return !scene.bands.contains(band); });
        if (bands.empty())
            throw Error("The scene ", scene.name, " has no band in common with those before it.");
    }
    return bands;
}

MaskPtr frozen_forest(const StudyRequest &request, Feedback &feedback) {
    return crop(open_mask(request.forest, request.frozen->grid, feedback), request.frozen->region);
}

} // namespace canopy
