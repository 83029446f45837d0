#pragma once

#include "core/change/month_span.h"
#include "core/output/job.h"
#include "core/output/map_summary.h"
#include "core/raster/grid.h"

namespace canopy {

/// The figures of a monthly run, for one tile or summed over all.
struct MonthlySummary {
    MapSummary possible{};
    MapSummary adjusted{};
    MapSummary status{};
    std::size_t forest_pixels = 0;
    std::map<Month, std::size_t> clear_pixels{}; ///< Of the forest, for each month with an image.

    void add(const MonthlySummary &tile);
};

Legend status_legend();

void write_monthly_report(const MonthlySummary &summary, const MonthSpan &span, const Grid &grid,
                          const std::string &path, Job &job);

} // namespace canopy
