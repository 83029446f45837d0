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
    // Dark water may hold a single count throughout, but not less.
    constexpr float too_dark = 0.00009F;

    Image image;
    const auto values_of = [&](Band band) {
        return probe_values(reader.footprint(), [&](const Window &window) {
            if (image.sky.window() != window)
                image = reader.read(window, bands);
            Plane<float> values = image[band];
            for (std::size_t i = 0; i < values.size(); ++i)
                values[i] = usable(image.sky[i]) ? values[i] : no_value;
            return values;
        });
    };
    bool negative = false;
    bool raised = reader.scene().platform.starts_with("sentinel-2");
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
        const auto [least, most] = std::minmax_element(values.begin(), values.end());
        highest = std::fmax(highest, std::max(-*least, *most));
        // Forest is under 0.06 in all bands but NIR and SWIR1, so 0.1 more stands out.
        if (band != Band::Nir && band != Band::Swir1)
            raised = raised && source.scaling.offset == 0 && *least > 0.1F && percentile(values, 50) < 0.17;
    }
    if (negative)
        return "Many reflectance values are negative. If the offset was already removed, catalogue with "
               "OFFSET=0";
    if (highest > 0 && highest < too_dark)
        throw Error(reader.scene().band(bands.front()).path,
                    " does not give reflectance from 0 to 1: with values ",
                    reader.scene().band(bands.front()).scaling.words(), ", it is at most ", highest,
                    ". Catalogue it with the right SCALE.");
    return raised && !std::isnan(highest) ? "Reflectance is nowhere under 0.1. If Sentinel-2's offset is "
                                            "still in it, catalogue with OFFSET=-0.1"
                                          : "";
}

} // namespace canopy
