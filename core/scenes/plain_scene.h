#pragma once

#include "core/scenes/band_layout.h"

/// Scenes from rasters that come with no product metadata. The caller adds name, date and platform.
namespace canopy {

/// From one file that holds all the bands.
Scene scene_from_file(const RasterFile &file, const BandLayout &layout, const SceneOverrides &overrides);

/// From a file for each band.
Scene scene_from_band_files(const std::map<Band, const RasterFile *> &files, const SceneOverrides &overrides);

} // namespace canopy
