#pragma once

#include "core/products/band_layout.h"

/// Scenes from rasters that come with no product metadata. The caller adds name, date and platform.
namespace canopy {

/// The file's own scale and offset; else what its name or band description gives away; else 1 for floats and
/// 0.0001 for integers. Throws where that would surely be wrong, unless the user has given a scale.
Scaling assumed_scaling(const RasterFile &file, int number, const SceneOverrides &overrides);

/// From one file that holds all the bands.
Scene scene_from_file(const RasterFile &file, const BandLayout &layout, const SceneOverrides &overrides);

/// From a file for each band.
Scene scene_from_band_files(const std::map<Band, const RasterFile *> &files, const SceneOverrides &overrides);

/// From an image with no date, such as a composite. It is named by its path, and has no quality layer.
Scene scene_of_image(const RasterFile &file, const std::optional<Crs> &crs, const SceneOverrides &overrides);

} // namespace canopy
