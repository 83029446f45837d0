#pragma once

#include "core/raster/grid.h"
#include "core/raster/ground.h"
#include "core/raster/zones.h"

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

/// The runs of a tile's flags. `times` and `zones` cover the same window.
std::vector<Run> runs_of(const Flags &flags, const Plane<double> &times, const Plane<std::int32_t> &zones,
                         const Ground &ground);

/// Connects runs from any tiles, in order of the first pixel of each patch.
std::vector<std::vector<Run>> patches_of(std::vector<Run> runs, bool diagonals);

struct Patch {
    std::map<std::int32_t, double> hectares_by_zone;
    std::int32_t zone = Zones::none;
    double hectares = 0;
    std::size_t pixels = 0;
    double first = NAN;
    double last = NAN;
    Point inside{}; ///< A pixel of the patch near its middle, to navigate to, in degrees.

    Patch(const std::vector<Run> &runs, const Grid &grid);

    /// Allows for UTM's scale, so that 0.09 ha is one pixel of 30 m anywhere in the zone.
    bool reaches(double least_hectares) const { return hectares * 1.003 >= least_hectares; }
};

} // namespace canopy
