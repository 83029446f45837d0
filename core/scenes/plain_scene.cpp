#include "core/scenes/plain_scene.h"

#include "core/support/error.h"

namespace canopy {
namespace {

void add_band(Scene &scene, Band band, const RasterFile &file, int number, const SceneOverrides &overrides) {
    const BandInfo &info = file.band(number);
    if (info.bytes == 1 && !info.scaling && !overrides.scale)
        throw Error(file.path(),
                    " holds 8-bit values with no scale, so its reflectance is unknown. If it is more "
                    "than a picture, set SCALE.");
    scene.bands[band] = {file.path(), number, default_scaling(info)};
    if (scene.footprint.empty())
        scene.footprint = file.grid().outline(Crs::wgs84());
}

} // namespace

Scene scene_from_file(const RasterFile &file, const BandLayout &layout, const SceneOverrides &overrides) {
    Scene scene;
    scene.product = "multi-band raster";
    scene.alpha_band = layout.alpha;
    for (const auto &[band, number] : layout.numbers)
        add_band(scene, band, file, number, overrides);
    return scene;
}

Scene scene_from_band_files(const std::map<Band, const RasterFile *> &files,
                            const SceneOverrides &overrides) {
    Scene scene;
    scene.product = "band files";
    for (const auto &[band, file] : files) {
        if (file->band_count() > 1 && !file->band(2).alpha)
            throw Error(file->path(), " is given as the ", name_of(band), " band, but it has ",
                        file->band_count(), " bands. List such a file under path, with its bands.");
        add_band(scene, band, *file, 1, overrides);
    }
    return scene;
}

} // namespace canopy
