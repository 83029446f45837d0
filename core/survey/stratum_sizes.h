#pragma once

#include "core/raster/class_map.h"
#include "core/raster/pipeline.h"
#include "core/survey/survey.h"

namespace canopy {

/// By label key. Either all have hectares or none, and likewise pixels.
using StratumSizes = std::map<std::string, Survey::Stratum, LabelOrder>;

/// From a table with `stratum`, and `size` in pixels or `area_ha` or both. Strata of no size are left out.
StratumSizes read_sizes(const TableSource &source, std::optional<double> pixel_size);

/// By counting a map.
StratumSizes count_sizes(const ClassMap &map, Pipeline &pipeline);

} // namespace canopy
