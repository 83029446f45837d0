#pragma once

#include "core/change/month_span.h"
#include "core/change/study.h"
#include "core/focal/disc.h"

/// The self-referenced Hue of Zhang et al., eqs. 2 to 6.
namespace canopy {

enum class NonForest : std::uint8_t {
    Zero,    ///< Hue is 0 there and counts in the median, as in eq. 3.
    Exclude, ///< It does not count.
};

struct RhueOptions {
    double radius = 300;      ///< Metres.
    double closed_hue = -0.1; ///< Below this the canopy is closed, and rHue is 0.
    double open_hue = 0.3; ///< From this on the ground is bare, however wide the clearing, and rHue is this.
    NonForest non_forest = NonForest::Zero;
    /// If any are given, in rising order, rHue need only fall on the right side of each, which is far
    /// quicker.
    std::vector<float> thresholds{};
};

enum class Pace : std::uint8_t { Monthly, EachObservation };

/// rHue on the study's region, with no value outside its forest.
SeriesPtr delivered_rhue(const Study &study, const RhueOptions &options, Pace pace, Feedback &feedback);

/// Drops the half-yearly mosaics that NICFI issued before its monthly ones.
void keep_monthly_scenes(StudyRequest &request, Feedback &feedback);

/// rHue as the monthly maps need it: cut to the region, with the months before and after the period.
struct MonthlyRhue {
    Study study;
    SeriesPtr series;
    MonthSpan span;
};
MonthlyRhue open_rhue(StudyRequest request, const RhueOptions &options, const ConfirmationWindow &window,
                      Pipeline &pipeline);

} // namespace canopy
