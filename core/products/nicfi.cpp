#include "core/products/nicfi.h"

#include "core/products/plain_scene.h"
#include "core/support/error.h"
#include "core/support/paths.h"

namespace canopy {

bool is_nicfi(const RasterFile &file, const std::string &trail) {
    if (lower(trail).find("planet_medres_") != std::string::npos)
        return true;
    std::string initials;
    for (int number = 1; number <= file.band_count(); ++number)
        initials += file.band(number).description;
    const std::vector<std::string> name = split(file_stem(trail), "-_");
    const bool named_as_quad =
        name.size() >= 2 && (name[0] == "L15" || (parse_integer(name[0]) && parse_integer(name[1])));
    const BandInfo &first = file.band(1);
    return first.bytes == 2 && ((initials == "BGRN" && file.band_count() == 4) ||
                                (named_as_quad && initials.empty() && file.band_count() == 5 &&
                                 file.grid().crs() == Crs::parse("EPSG:3857")));
}

Scene nicfi_scene(const RasterFile &file, const std::string &trail, const SceneOverrides &overrides) {
    if (lower(trail).find("planet_medres_visual") != std::string::npos || file.band(1).bytes == 1)
        throw Error(file.path(), " is from a visual mosaic, whose colours are not reflectance. Download the "
                                 "normalized_analytic mosaic.");
    // The fifth band is alpha even where a copy has lost the tag that says so.
    const bool five_bands = file.band_count() == 5;
    BandLayout layout = find_band_layout(
        file, "", overrides.bands.empty() && five_bands ? "blue,green,red,nir" : overrides.bands);
    if (five_bands)
        layout.alpha = 5;
    Scene scene = scene_from_file(file, layout, overrides);
    scene.product = "Planet NICFI mosaic";
    scene.platform = "planet-nicfi";
    // Earth Engine may export the same numbers as floats.
    for (auto &[band, source] : scene.bands)
        source.scaling = file.band(source.number).scaling.value_or(Scaling{0.0001});
    return scene;
}

} // namespace canopy
