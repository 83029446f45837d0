#include "core/scenes/quality.h"

#include "core/support/error.h"

namespace canopy {

const QualityCoding plain_mask{"mask", 1,
                               [](const unsigned *values) { return *values == 0 ? Sky::Clear : Sky::Cloud; }};

const QualityCoding &QualityCoding::named(std::string_view name) {
    for (const QualityCoding *coding : {&plain_mask})
        if (coding->name == name)
            return *coding;
    throw Error("\"", name, "\" is not a known kind of quality layer.");
}

Plane<Sky> QualityCoding::apply(const std::vector<Plane<float>> &planes) const {
    Plane<Sky> sky(planes.front().window());
    std::vector<unsigned> values(planes.size());
    for (std::size_t pixel = 0; pixel < sky.size(); ++pixel) {
        bool known = true;
        for (std::size_t band = 0; band < planes.size(); ++band) {
            const float value = std::abs(planes[band][pixel]);
            known = known && !std::isnan(value);
            // Rounding up keeps a fraction from reading as 0.
            values[band] = known ? static_cast<unsigned>(std::ceil(std::min(value, 1e6F))) : 0;
        }
        sky[pixel] = known ? decode(values.data()) : Sky::Missing;
    }
    return sky;
}

} // namespace canopy
