#pragma once

#include "core/scenes/imagery.h"

#include <string_view>

namespace canopy {

/// How one provider codes its quality layer.
struct QualityCoding {
    std::string_view name; ///< As stored in catalogues.
    int band_count;        ///< How many consecutive bands it reads.
    /// `values` holds the pixel of each of those bands.
    Sky (*decode)(const unsigned *values);

    /// Throws for a name that is not known.
    static const QualityCoding &named(std::string_view name);

    /// Missing wherever a plane is NaN.
    Plane<Sky> apply(const std::vector<Plane<float>> &planes) const;
};

/// Non-zero is masked.
extern const QualityCoding plain_mask;

} // namespace canopy
