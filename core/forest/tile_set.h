#pragma once

#include "core/raster/warped_file.h"
#include "core/support/feedback.h"

namespace canopy {

/// One layer, such as a global map of land cover, that may come as several tiles on any grid.
class TileSet {
public:
    /// Throws if no tile touches the grid.
    TileSet(const std::vector<RasterSource> &sources, const Grid &grid, Feedback &feedback);

    const std::string &name() const { return tiles_.front().file().path(); }
    const BandInfo &band() const { return tiles_.front().file().band(1); }
    /// From the first tile with a value, with its scale applied; NaN where none has.
    Plane<double> read(const Window &window) const;
    /// 1 where a tile lies, with a value or not.
    Flags coverage(const Window &window) const;

private:
    std::vector<WarpedFile> tiles_;
    std::vector<Warp> warps_;
};

} // namespace canopy
