#include "core/scenes/plausibility.h"

#include "core/raster/value_probe.h"
#include "core/support/error.h"
#include "core/support/statistics.h"

namespace canopy {

std::string check_reflectance(const SceneReader &reader, const Bands &bands) {
    // Bright cloud under a low sun passes 1, and shadowed water dips below 0, but neither by this much.
    constexpr float brightest = 3;
    constexpr float darkest = -0.5F;
    constexpr float clearly_negative = -0.01F;
    constexpr float too_dark = 0.002F;

    Image image;
    const auto values_of = [&](Band band) {
        return probe_values(reader.footprint(), [&](const Window &window) {
            if (image.sky.window() != window)
                image = reader.read(window, bands);
            Plane<float> values = image[band];
            for (std::size_t i = 0; i < values.size(); ++i)
                values[i] = image.sky[i] == Sky::Missing ? no_value : values[i];
            return values;
        });
    };
    bool negative = false;
    float highest = no_value;
    for (const Band band : bands) {
        std::vector<float> values = values_of(band);
        if (values.empty())
            continue;
        const BandSource &source = reader.scene().band(band);
        if (const float median = lower_median(values); median > brightest || median < darkest)
            throw Error(source.path, " does not give reflectance from 0 to 1: with values ",
                        source.scaling.words(), ", its ", name_of(band), " band is typically ", median,
                        ". Catalogue it with the right SCALE, OFFSET or NODATA.");
        negative = negative || percentile(values, 25) < clearly_negative;
        highest = std::fmax(highest, *std::max_element(values.begin(), values.end()));
    }
    if (negative)
        return "Many reflectance values are negative. If the offset was already removed, catalogue with "
               "OFFSET=0";
    return highest < too_dark ? "Reflectance is close to 0 throughout. Check SCALE in the catalogue" : "";
}

} // namespace canopy
