#include "core/change/study.h"

#include "core/raster/ground.h"
#include "core/scenes/scene_grid.h"
#include "core/support/error.h"

namespace canopy {
Study open_study(const StudyRequest &request, const Bands &bands, Pipeline &pipeline,
                 const std::optional<DateRange> &context) {
    require_dates(request.period, periods_of(request.scenes), "scenes in " + request.origin);
    std::vector<Scene> scenes = request.scenes;
    std::erase_if(
        scenes, [&](const Scene &scene) { return !context.value_or(request.period).overlaps(scene.period); });

    const Grid grid = request.frozen ? request.frozen->grid
                      : request.grid ? RasterFile(*request.grid).grid()
                                     : common_grid(scenes, bands, pipeline);
    const Window region = request.frozen ? request.frozen->region : grid.region(request.extent);
    const PixelSize pixel = Ground(grid).pixel_size();
    Feedback &feedback = pipeline.feedback();
    feedback.info(concat("Reading ", counted(scenes.size(), "scene"), " onto ", region.width, " by ",
                         region.height, " pixels in \"", grid.crs().name(), "\", each ", fixed(pixel.x, 2),
                         " by ", fixed(pixel.y, 2), " m on the ground."));
    MaskPtr forest = open_mask(request.forest, grid, feedback);
    auto [mosaics, screened, fallback_line] =
        screen_scenes(std::move(scenes), {grid, region, bands, request.period}, request.screening, pipeline);
    return {std::move(mosaics), std::move(screened), std::move(forest), region, fallback_line};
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
