#pragma once

#include "core/output/job.h"
#include "core/support/period.h"

#include <cstdint>

namespace canopy {

enum class SampleSensor : std::uint8_t { Nicfi };

struct SampleOptions {
    SampleSensor sensor = SampleSensor::Nicfi;
    int size = 512; ///< The side of a quad in pixels.
    int quads = 1;  ///< Along each side.
    Date start = Date::first_of(Month(2021, 1));
    Date end = Date::last_of(Month(2021, 12));
    double cloud_cover = 15; ///< Percent, on an average date.
    int seed = 1;
};

struct SampleFiles {
    std::string scenes; ///< A folder.
    std::string forest;
    std::string truth;
    std::string clouds;
};

/// Writes synthetic scenes, from the month before the period to the third after it, with their truth.
SampleFiles write_sample_data(const SampleOptions &options, const std::string &folder, Job &job);

} // namespace canopy
