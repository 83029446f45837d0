#include "core/spectral/indices.h"

namespace canopy {
namespace {

class IndexSeries final : public Series {
public:
    IndexSeries(ImageryPtr imagery, SpectralIndex index)
        : Series(*imagery), imagery_(std::move(imagery)), index_(std::move(index)) {}

    Plane<float> read(std::size_t index, const Window &window) const override {
        return index_.of_clear(imagery_->read(index, window, index_.bands));
    }

private:
    ImageryPtr imagery_;
    SpectralIndex index_;
};

float normalised_difference(float a, float b) {
    return a > 0 && b > 0 ? (a - b) / (a + b) : no_value;
}

} // namespace

Plane<float> SpectralIndex::of_clear(const Image &image) const {
    Plane<float> values = compute(image);
    std::transform(values.begin(), values.end(), image.sky.begin(), values.begin(),
                   [](float value, Sky sky) { return usable(sky) ? value : no_value; });
    return values;
}

SeriesPtr index_series(ImageryPtr imagery, SpectralIndex index) {
    return std::make_shared<IndexSeries>(std::move(imagery), std::move(index));
}

SpectralIndex hue_index() {
    const auto hue = [](float blue, float green, float red) {
        constexpr float percent = 100;
        return std::atan((2 * red - green - blue) * percent / 30.5F * ((green - blue) * percent));
    };
    return make_index(hue, Band::Blue, Band::Green, Band::Red);
}

SpectralIndex nbr_index() {
    return make_index([](float nir, float swir2) { return normalised_difference(nir, swir2); }, Band::Nir,
                      Band::Swir2);
}

} // namespace canopy
