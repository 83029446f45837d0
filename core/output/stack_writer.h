#pragma once

#include "core/output/raster_writer.h"
#include "core/raster/series.h"

namespace canopy {

/// Writes a series as a stack: a band for each observation, described by its date.
void write_stack(const Series &series, const std::string &path, PixelType type, const Legend &legend,
                 Job &job, double progress_share = 1);

} // namespace canopy
