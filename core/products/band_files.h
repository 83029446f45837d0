#pragma once

#include "core/products/loose_rasters.h"

namespace canopy {

/// A loose raster that holds one band of a scene, or its quality layer.
struct BandFile {
    std::shared_ptr<const RasterFile> file;
    const LooseRaster *raster;
    Period period;
    std::optional<BandToken> token; ///< Nothing for a quality layer.
    std::string word;               ///< That says which it is.
    std::string scene_key;          ///< The trail without that word, which the files of one scene share.

    /// Nothing if its name does not say which band it is.
    static std::optional<BandFile> of(std::shared_ptr<const RasterFile> file, const LooseRaster &raster,
                                      const Period &period);
};

/// The scene of files that share their key and date.
Findings join_band_files(std::vector<BandFile> members, const SceneOverrides &overrides);

} // namespace canopy
