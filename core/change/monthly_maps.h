#pragma once

#include "core/change/monthly_rule.h"
#include "core/output/job.h"
#include "core/raster/mask.h"
#include "core/raster/series.h"

namespace canopy {

/// Where to write. What has an empty path is left out.
struct MonthlyOutputs {
    std::string possible{};
    std::string adjusted{};
    std::string status{};
    std::string report{};
};

/// Maps the openings in a self-referenced series. Several observations in a month give their lower median.
/// `forest` may be null.
void write_monthly_maps(const SeriesPtr &series, const MaskPtr &forest, const MonthSpan &span,
                        const MonthlyRule &rule, const MonthlyOutputs &outputs, Job &job);

} // namespace canopy
