#pragma once

#include "core/products/findings.h"
#include "core/products/names.h"
#include "core/raster/pipeline.h"
#include "core/support/text.h"

namespace canopy {

/// A raster that belongs to no known product.
struct LooseRaster {
    RasterSource source;
    /// The end of its path, from the folder that the user chose. Folders above say nothing about the scene.
    std::string trail;

    /// What `find` makes of the file's name, else of the nearest folder that tells it anything.
    template <class Find>
    auto nearest(const Find &find) const {
        const std::vector<std::string> names = split(trail, "/");
        using Found = decltype(find(trail));
        for (auto name = names.rbegin(); name != names.rend(); ++name)
            if (Found found = find(*name); found != Found{})
                return found;
        return Found{};
    }

    /// Gives its scene what the user has set on the layer, and the overrides.
    void finish(Scene &scene, const SceneOverrides &overrides) const;
};

/// Makes scenes of rasters that have a date in their name, folder or metadata: NICFI quads, other multi-band
/// images, and sets of one file per band.
Findings read_loose_rasters(const std::vector<LooseRaster> &rasters, const SceneOverrides &overrides,
                            Pipeline &pipeline);

} // namespace canopy
