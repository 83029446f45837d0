#pragma once

#include "core/survey/survey.h"

namespace canopy {

/// A usable sample, in label keys.
struct LabelledSample {
    std::string stratum;
    std::string map;
    std::string reference;
    std::string subgroup; ///< Empty for none.
    std::string where;    ///< For messages.
};

struct LabelledSamples {
    std::vector<LabelledSample> samples;
    ClassNames classes;
    ClassNames subgroups;
    std::size_t rows = 0;
    std::optional<double> disagreement{};
};

/// Joins the table's labels with what the rasters hold at its points.
LabelledSamples read_labelled_samples(const SurveyRequest &request, Pipeline &pipeline);

} // namespace canopy
