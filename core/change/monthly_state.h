#pragma once

#include "core/change/monthly_rule.h"
#include "core/state/run_state.h"

namespace canopy {

/// The state of the monthly maps. For each month it keeps which side of the rule's two thresholds each pixel
/// fell on, which is all that the maps depend on. So an update may also move START and END.
class MonthlyState {
public:
    MonthlyState(const std::string &kind, const StatePaths &paths, const MonthlyRule &rule, Job &job);

    RunState &run() { return run_; }

    /// The span to map, from the state's months and those `offered`. START defaults to the state's.
    MonthSpan settle(DateRange wanted, const std::vector<Source> &offered, const std::string &what) const;

    /// Takes in the sources of the months that the span reads, and returns the months to work out. A month of
    /// the state is worked out again if it has a new source; that throws unless its earlier ones are offered
    /// too.
    std::set<Month> admit(const std::vector<Source> &offered, const MonthSpan &span);

    /// The months of `fresh`, which may be null, and the state's others.
    SeriesPtr joined_with(const SeriesPtr &fresh, const MonthSpan &span) const;

    RasterLayout layout(const Timeline &months, const MonthSpan &span);
    /// Values as the state stores them: 0 closed, 1 enough to confirm, 2 open.
    Plane<float> classes_of(const Plane<float> &values) const;

private:
    std::vector<Period> stored_months() const;

    RunState run_;
    MonthlyRule rule_;
    Feedback &feedback_;
};

} // namespace canopy
