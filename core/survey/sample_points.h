#pragma once

#include "core/raster/pipeline.h"
#include "core/raster/raster_file.h"
#include "core/survey/table_source.h"

namespace canopy {

/// Where the rows of a sample table lie: by their geometry, else their longitude and latitude, else their x
/// and y.
class SamplePoints {
public:
    /// Throws if the table gives no positions.
    SamplePoints(const TableSource &source, const Table &table);

    /// The pixel of each sample on a grid, as a window that is empty where it lies outside or has no
    /// position. Plain x and y are taken to be in the grid's coordinate system.
    std::vector<Window> pixels_on(const Grid &grid) const;

private:
    std::vector<Point> points_;
    std::optional<Crs> crs_;
};

/// The map around each pixel: `reach` more to every side, with NaN outside. Empty for an empty window.
std::vector<Plane<double>> read_around(const RasterFile &map, const std::vector<Window> &pixels, int reach,
                                       Pipeline &pipeline);

} // namespace canopy
