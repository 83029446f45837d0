#pragma once

#include "core/raster/mask.h"

namespace canopy {

/// The pixels whose centres the polygons cover. Throws if they all lie outside the grid.
MaskPtr rasterise(const Polygons &polygons, const Grid &grid);

} // namespace canopy
