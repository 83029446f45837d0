#pragma once

#include "core/raster/grid.h"
#include "core/raster/pixel_size.h"
#include "core/raster/plane.h"

namespace canopy {

constexpr double square_metres_per_hectare = 10'000;

/// Measures a grid's pixels on the ellipsoid, whatever the map projection does to them.
class Ground {
public:
    explicit Ground(const Grid &grid);

    /// At the centre of the grid.
    const PixelSize &pixel_size() const { return pixel_size_; }
    /// Square metres for each pixel.
    Plane<double> pixel_areas(const Window &window) const;
    /// The step of a Lattice whose nodes lie about `metres` apart.
    int lattice_step(double metres) const;

private:
    struct Measure {
        PixelSize size;
        double area;
    };
    std::vector<Measure> measure(const std::vector<Point> &pixel_centres) const;

    Grid grid_;
    const Reprojection *to_angles_;
    double semi_major_;
    double eccentricity_squared_;
    double radians_per_unit_;
    PixelSize pixel_size_;
};

} // namespace canopy
