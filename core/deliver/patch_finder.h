#pragma once

#include "core/raster/grid.h"

#include <cstdint>
#include <string>

namespace canopy {

/// Pixels next to each other in a row, with the same zone.
struct Run {
    int y;
    int x;
    int length;
    std::int32_t zone;
    double area;  ///< Square metres.
    double first; ///< The lowest and highest time among its pixels.
    double last;

    int end() const { return x + length; }
};

/// A patch's outline along pixel edges, as the WKB of a valid multipolygon in the grid's coordinates.
std::string outline_of(const std::vector<Run> &patch, const Grid &grid);

} // namespace canopy
