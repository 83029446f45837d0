#include "core/survey/estimator.h"

#include <cmath>

namespace canopy {
namespace {

double mean(const SampledStratum &stratum, const Indicator &value) {
    double sum = 0;
    for (const SampleGroup &group : stratum.groups)
        sum += static_cast<double>(group.count) * value(group);
    return sum / stratum.sample_size();
}

} // namespace

double SampledStratum::sample_size() const {
    double size = 0;
    for (const SampleGroup &group : groups)
        size += static_cast<double>(group.count);
    return size;
}

Estimate estimate_ratio(const std::vector<SampledStratum> &strata, const Indicator &y, const Indicator &x) {
    double total_y = 0;
    double total_x = 0;
    for (const SampledStratum &stratum : strata) {
        total_y += stratum.weight * mean(stratum, y);
        total_x += stratum.weight * mean(stratum, x);
    }
    if (total_x == 0)
        return {};
    const double ratio = total_y / total_x;

    // Var(y) + R² Var(x) − 2 R Cov(y, x) is the variance of y − R x, which cannot round to below 0.
    const auto residual = [&](const SampleGroup &group) { return y(group) - ratio * x(group); };
    double variance = 0;
    for (const SampledStratum &stratum : strata) {
        const double n = stratum.sample_size();
        const double unsampled = stratum.units ? 1 - n / *stratum.units : 1;
        if (unsampled == 0)
            continue;
        if (n < 2)
            return {ratio};
        const double centre = mean(stratum, residual);
        const double spread =
            mean(stratum, [&](const SampleGroup &group) { return std::pow(residual(group) - centre, 2); });
        variance += stratum.weight * stratum.weight * unsampled * spread / (n - 1);
    }
    return {ratio, std::sqrt(variance) / total_x};
}

} // namespace canopy
