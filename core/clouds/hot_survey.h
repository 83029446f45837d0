#pragma once

#include "core/clouds/hot.h"
#include "core/scenes/mosaics.h"
#include "core/support/by_month.h"

namespace canopy {

inline Bands hot_bands() {
    return {Band::Blue, Band::Red};
}

enum class ClearLineSource : std::uint8_t { Observation, Composite };

struct HotOptions {
    /// The lowest automatic threshold. Below it, the knee would mask clear land in images without cloud.
    static constexpr double lowest_automatic = 0.022;
    /// The highest. In an overcast image the knee lies within the cloud, and would call most of it clear.
    static constexpr double highest_automatic = 0.1;

    std::optional<double> threshold{}; ///< Else each image's knee, within those bounds.
    ByMonth monthly_thresholds{};      ///< These come first.
    ClearLineSource line_source = ClearLineSource::Observation;
    std::optional<ClearLine>
        fallback_line{}; ///< For dates with no line of their own; else the mean of the others.
};

/// A pixel is cloud where its HOT exceeds the threshold.
struct HotRule {
    ClearLine line;
    double threshold;
};

struct HotSurvey {
    std::map<std::size_t, HotRule> rules; ///< By observation.
    ClearLine fallback_line;
};

/// Settles and logs the rule of each observation in `indices`, before any tiling. It draws on a fixed sample
/// of the grid's blocks, so the rules do not depend on how scenes are cut into files.
HotSurvey survey_hot(const Mosaics &mosaics, const std::vector<std::size_t> &indices,
                     const HotOptions &options, Pipeline &pipeline);

/// HOT itself, for the clear pixels of `screened`, which is made from `mosaics`.
SeriesPtr hot_series(const Mosaics &mosaics, const ImageryPtr &screened, const HotOptions &options,
                     Pipeline &pipeline);

} // namespace canopy
