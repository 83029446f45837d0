#include "core/forest/tile_set.h"

#include "core/support/error.h"

namespace canopy {

TileSet::TileSet(const std::vector<RasterSource> &sources, const Grid &grid, Feedback &feedback) {
    for (const RasterSource &source : sources) {
        const auto file = std::make_shared<const RasterFile>(source);
        file->require_single_band();
        if ((file->grid().window_around(grid) & file->grid().window()).empty())
            continue;
        warps_.emplace_back(file->grid(), grid);
        if (tiles_.emplace_back(file, grid).resampled())
            feedback.info(resampling_note(source.path));
    }
    if (tiles_.empty())
        throw Error(sources.front().path, " lies wholly outside the grid.");
}

Plane<double> TileSet::read(const Window &window) const {
    Plane<double> values(window, no_value);
    for (const WarpedFile &tile : tiles_) {
        const Plane<double> stored = tile.read_exactly(1, window);
        const std::optional<Scaling> &scaling = tile.file().band(1).scaling;
        for (std::size_t i = 0; i < values.size(); ++i)
            if (std::isnan(values[i]))
                values[i] = scaling ? (*scaling)(static_cast<float>(stored[i])) : stored[i];
    }
    return values;
}

Flags TileSet::coverage(const Window &window) const {
    Flags covered(window);
    for (const Warp &warp : warps_) {
        const auto ones = warp.read<float>(window, 1, [&](const Window &part) {
            return std::vector{Plane<float>(part & warp.source().window(), 1).reframed(part, no_value)};
        });
        for (std::size_t i = 0; i < covered.size(); ++i)
            covered[i] |= ones.front()[i] == 1 ? 1 : 0;
    }
    return covered;
}

} // namespace canopy
