#include "core/change/rndfi.h"

#include "core/change/self_reference.h"

namespace canopy {

Plane<float> rndfi(const Plane<float> &ndfi, const Window &window, const Disc &disc,
                   double forest_threshold) {
    const auto limit = static_cast<float>(forest_threshold / 2);
    const Plane<float> own = ndfi.reframed(window);
    Plane<float> result = against_median(
        ndfi, disc, flag_where(own, [limit](float value) { return value > limit; }), Openings::Lower);
    std::transform(own.begin(), own.end(), result.begin(), result.begin(),
                   [limit](float value, float referenced) {
                       return value <= limit ? std::min(1.0F, 1 - value) : referenced;
                   });
    return result;
}

SeriesPtr rndfi(const SeriesPtr &ndfi, const Disc &disc, double forest_threshold) {
    return make_series(*ndfi, [=](std::size_t index, const Window &window) {
        return rndfi(ndfi->read(index, disc.frame(window)), window, disc, forest_threshold);
    });
}

} // namespace canopy
