#pragma once

#include "algorithms/common/algorithm.h"

namespace canopy {

AlgorithmPtr make_catalogue();
AlgorithmPtr make_composite();
AlgorithmPtr make_forest_mask();
AlgorithmPtr make_sample_data();
AlgorithmPtr make_qa_mask();
AlgorithmPtr make_hot_mask();
AlgorithmPtr make_index();
AlgorithmPtr make_self_reference();
AlgorithmPtr make_rhue();
AlgorithmPtr make_rnbr();
AlgorithmPtr make_possible_map();
AlgorithmPtr make_spatiotemporal_filter();
AlgorithmPtr make_monthly();

} // namespace canopy
