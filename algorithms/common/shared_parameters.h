#pragma once

#include "algorithms/common/algorithm.h"
#include "core/raster/series.h"

namespace canopy {

/// START and END.
void declare_period(Parameters &parameters, DateRange &period);
void declare_forest(Parameters &parameters, std::optional<MaskSource> &forest);
void declare_radius(Parameters &parameters, double &metres);

/// INPUT and SCALE: a stack of an index, and FOREST on its grid.
class StackInputs {
public:
    void declare(Parameters &parameters, Text label);

    struct Opened {
        SeriesPtr series;
        MaskPtr forest; ///< Null if all is forest.
    };
    Opened open(Feedback &feedback) const;
    const std::string &path() const { return source_.path; }

private:
    RasterSource source_;
    std::optional<double> scale_;
    std::optional<MaskSource> forest_;
};

} // namespace canopy
