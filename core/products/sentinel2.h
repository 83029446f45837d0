#pragma once

#include "core/raster/raster_file.h"

namespace canopy {

/// Since processing baseline 04.00, Sentinel-2 values are 1000 too high. It goes by baseline and not by date,
/// as older scenes have been processed anew.
constexpr Scaling sentinel2_scaling(double baseline) {
    return {0.0001, baseline >= 4 ? -0.1 : 0};
}

/// 4.0 from "…_MSIL2A_20221005T115411_N0400_…". Of several, the last.
std::optional<double> find_baseline(std::string_view name);

} // namespace canopy
