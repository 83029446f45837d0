#pragma once

#include "core/scenes/names.h"
#include "core/scenes/scene.h"

namespace canopy {

/// Which band of a file is which.
struct BandLayout {
    std::map<Band, int> numbers;
    int alpha = 0;
};

/// From `stated` (the user's BANDS), else the band descriptions, else the usual order of 4 or 6 unnamed
/// bands. Throws, saying how to state them, if that does not settle it.
BandLayout find_band_layout(const RasterFile &file, std::string_view platform, std::string_view stated);

/// Reads "blue,green,red,nir", "-,blue,-,green" or "red=3 nir=4".
std::map<Band, int> parse_band_list(std::string_view text);

/// For each band that Canopy uses, the index of the token that supplies it.
std::map<Band, std::size_t> assign_tokens(const std::vector<BandToken> &tokens, std::string_view platform);

/// The file's own scale and offset; else 1 for floats and 0.0001 for integers.
Scaling default_scaling(const BandInfo &band);

} // namespace canopy
