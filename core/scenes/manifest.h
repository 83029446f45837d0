#pragma once

#include "core/raster/pipeline.h"
#include "core/scenes/findings.h"

namespace canopy {

/// The scenes that a CSV file lists, a row each. `overrides` take precedence over its columns.
Findings read_manifest(const std::string &path, const SceneOverrides &overrides, Pipeline &pipeline);

} // namespace canopy
