#include "core/change/study.h"

#include "core/raster/ground.h"
#include "core/scenes/scene_grid.h"
#include "core/support/error.h"

namespace canopy {
namespace {

Window region_of(const Grid &grid, const std::optional<Extent> &extent) {
    if (!extent)
        return grid.window();
    const Window region = grid.window_around(*extent) & grid.window();
    if (region.empty())
        throw Error("EXTENT lies wholly outside the imagery, which is in \"", grid.crs().name(), "\".");
    return region;
}

} // namespace

Study open_study(const StudyRequest &request, const Bands &bands, Pipeline &pipeline,
                 const std::optional<DateRange> &context) {
    std::vector<Scene> scenes;
    std::vector<Period> on_hand;
    for (const Scene &scene : request.scenes) {
        on_hand.push_back(scene.period);
        if (context.value_or(request.period).overlaps(scene.period))
            scenes.push_back(scene);
    }
    require_dates(request.period, on_hand, "scenes in " + request.origin);

    const Grid grid = request.grid ? RasterFile(*request.grid).grid() : common_grid(scenes, bands, pipeline);
    const Window region = region_of(grid, request.extent);
    const PixelSize pixel = Ground(grid).pixel_size();
    Feedback &feedback = pipeline.feedback();
    feedback.info(concat("Reading ", counted(scenes.size(), "scene"), " onto ", region.width, " by ",
                         region.height, " pixels in \"", grid.crs().name(), "\", each ", fixed(pixel.x, 2),
                         " by ", fixed(pixel.y, 2), " m on the ground."));
    MaskPtr forest = request.forest ? open_mask(*request.forest, grid, feedback) : nullptr;
    return {
        screen_scenes(std::move(scenes), {grid, region, bands, request.period}, request.screening, pipeline),
        std::move(forest), region};
}

} // namespace canopy
