#pragma once

#include "core/focal/disc.h"
#include "core/raster/series.h"

/// The self-referenced NDFI of Zhang et al., eq. 5.
namespace canopy {

/// T, the NDFI of evergreen forest, where there is no stable forest to measure it on.
constexpr double default_forest_threshold = 0.8;

/// The median less NDFI where NDFI is above T/2. Lower than that the ground is open, however wide the
/// clearing, and it is 1 − NDFI. `ndfi` covers `window` and the disc's halo.
Plane<float> rndfi(const Plane<float> &ndfi, const Window &window, const Disc &disc, double forest_threshold);

SeriesPtr rndfi(const SeriesPtr &ndfi, const Disc &disc, double forest_threshold);

} // namespace canopy
