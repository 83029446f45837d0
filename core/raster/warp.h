#pragma once

#include "core/raster/grid.h"
#include "core/raster/plane.h"

#include <functional>

namespace canopy {

/// Brings a source raster onto a target grid by nearest neighbour.
///
/// GDAL's fast warper approximates the projection anew for each window, so its choice of pixel depends on the
/// tiling. Here the approximation is fixed to the target grid.
class Warp {
public:
    /// Reads a window of the source, a plane for each band, with NaN outside it.
    using Reader = std::function<std::vector<Plane<float>>(const Window &)>;

    Warp(const Grid &source, const Grid &target);

    const Grid &source() const { return source_; }
    /// False where the source's pixels coincide with the target's.
    bool resamples() const { return !aligned_; }

    /// The bands on a window of the target; NaN where the source does not reach.
    std::vector<Plane<float>> read(const Window &window, std::size_t bands, const Reader &reader) const;

private:
    struct Cell {
        int column;
        int row;
    };
    Plane<Cell> source_cells(const Window &window) const;
    void resample(const Window &window, const Reader &reader, std::vector<Plane<float>> &planes) const;

    Grid source_;
    Grid target_;
    std::optional<Window> aligned_;
    const Reprojection *to_source_ = nullptr;
    int lattice_step_ = 256;
};

} // namespace canopy
