#include "core/spectral/ndfi.h"

namespace canopy {

SpectralIndex ndfi_index(const NdfiOptions &options) {
    const auto max_cloud = static_cast<float>(options.max_cloud);
    const auto max_shade = static_cast<float>(options.max_shade);
    return {{all_bands.begin(), all_bands.end()},
            [unmixer = options.unmixer(), max_cloud, max_shade](const Image &image) {
                Fractions fractions = unmixer.unmix(image);
                auto &[gv, npv, soil, shade, cloud] = fractions.planes;
                Plane<float> ndfi(image.sky.window());
                for (std::size_t i = 0; i < ndfi.size(); ++i) {
                    const float green = gv[i] / (1 - shade[i]);
                    const float bare = npv[i] + soil[i];
                    const float value = shade[i] >= max_shade ? -1 : (green - bare) / (green + bare);
                    ndfi[i] = cloud[i] >= max_cloud ? no_value : value;
                }
                return ndfi;
            }};
}

} // namespace canopy
