// Lets the benchmarks call the kernels that users run, in the same process as their peers.

#include "core/focal/disc_median.h"

#include <hwy/targets.h>

#include <string_view>

#pragma GCC visibility push(default)
extern "C" {

/// Takes the named vector target, or the best one for an empty name. Null if this machine lacks it.
const char *choose_target(const char *name) {
    hwy::SetSupportedTargetsForTest(0);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        if (*name == '\0' || std::string_view(name) == hwy::TargetName(target)) {
            hwy::SetSupportedTargetsForTest(target);
            return hwy::TargetName(target);
        }
    }
    return nullptr;
}

void disc_median(const float *values, int width, int height, int radius, float *medians) {
    canopy::Plane<float> plane({0, 0, width, height});
    std::copy_n(values, plane.size(), plane.data());
    const canopy::Plane<float> result =
        canopy::disc_median(plane, canopy::Disc(radius, radius), plane.window());
    std::copy(result.begin(), result.end(), medians);
}
}
#pragma GCC visibility pop
