#include "core/change/monthly_maps.h"

#include "core/change/monthly_median.h"
#include "core/change/monthly_report.h"
#include "core/output/map_report.h"
#include "core/output/raster_writer.h"
#include "core/raster/ground.h"
#include "core/raster/stored_format.h"

namespace canopy {
namespace {

std::size_t count_clear_forest(const Plane<float> &values, const Flags &forest, const Window &tile) {
    std::size_t count = 0;
    for_each_pixel(tile, [&](int x, int y) { count += std::isnan(values(x, y)) ? 0 : forest(x, y); });
    return count;
}

} // namespace

void write_monthly_maps(const SeriesPtr &series, const MaskPtr &forest, const MonthSpan &span,
                        const MonthlyRule &rule, const MonthlyOutputs &outputs, Job &job) {
    const SeriesPtr monthly = monthly_median(series);
    const Grid &grid = monthly->grid();
    const auto month_of = [&](std::size_t index) { return monthly->stamps()[index].period.first.month(); };
    std::vector<std::size_t> indices;
    for (std::size_t index = 0; index < monthly->size(); ++index)
        if (span.read().overlaps(monthly->stamps()[index].period))
            indices.push_back(index);
    const Month latest = month_of(indices.back());
    if (outputs.adjusted.empty() && outputs.status.empty() && outputs.report.empty())
        std::erase_if(indices, [&](std::size_t index) { return month_of(index) > span.last; });

    const auto month_map = [&](const char *description) {
        RasterLayout layout =
            RasterLayout::class_map(description, Legend::of_months(span.first, span.count()));
        layout.metadata[stored_format::first_month_key] = span.first.iso();
        return layout;
    };
    RasterWriter possible(job, outputs.possible, grid, month_map("Month of possible disturbance"));
    RasterWriter adjusted(job, outputs.adjusted, grid, month_map("Month of confirmed disturbance"));
    RasterWriter status(job, outputs.status, grid,
                        RasterLayout::class_map("Status of disturbance", status_legend()));

    const Ground ground(grid);
    MonthlySummary summary{MapSummary(grid.window()), MapSummary(grid.window()), MapSummary(grid.window())};
    job.pipeline().run_tiles(grid.window(), 1, [&](const Window &tile, Task &task) -> Pipeline::Finish {
        MonthlyTracker tracker(tile, rule, span, latest);
        const Flags in_forest = read_or_all(forest, tracker.frame());
        MonthlySummary part;
        for_each_pixel(tile, [&](int x, int y) { part.forest_pixels += in_forest(x, y); });
        for (std::size_t i = 0; i < indices.size() && part.forest_pixels > 0; ++i) {
            task.reached(i, indices.size());
            const Plane<float> values = monthly->read(indices[i], tracker.frame());
            tracker.observe(month_of(indices[i]), values);
            part.clear_pixels[month_of(indices[i])] = count_clear_forest(values, in_forest, tile);
        }
        MonthlyMaps maps = std::move(tracker).finish(in_forest);
        const Plane<double> areas = ground.pixel_areas(tile);
        part.possible = MapSummary(grid.window(), maps.possible, areas);
        part.adjusted = MapSummary(grid.window(), maps.adjusted, areas);
        part.status = MapSummary(grid.window(), maps.status, areas);
        return [&, maps = std::move(maps), part = std::move(part)] {
            possible.write(1, maps.possible);
            adjusted.write(1, maps.adjusted);
            status.write(1, maps.status);
            summary.add(part);
        };
    });
    for (RasterWriter *map : {&possible, &adjusted, &status})
        map->close();

    warn_if_blind(summary.possible, job);
    if (!outputs.report.empty())
        write_monthly_report(summary, span, grid, outputs.report, job);
}

} // namespace canopy
