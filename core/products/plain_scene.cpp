#include "core/products/plain_scene.h"

#include "core/products/landsat.h"
#include "core/products/sentinel2.h"
#include "core/support/error.h"
#include "core/support/paths.h"

namespace canopy {
namespace {

void add_band(Scene &scene, Band band, const RasterFile &file, int number, const SceneOverrides &overrides) {
    scene.bands[band] = {file.path(), number, assumed_scaling(file, number, overrides)};
    if (scene.footprint.empty())
        scene.footprint = file.grid().outline(Crs::wgs84());
}

} // namespace

Scaling assumed_scaling(const RasterFile &file, int number, const SceneOverrides &overrides) {
    const BandInfo &band = file.band(number);
    if (band.scaling || overrides.scale || !band.integer)
        return band.scaling.value_or(Scaling{});
    if (band.bytes == 1)
        throw Error(file.path(),
                    " holds 8-bit values with no scale, so its reflectance is unknown. If it is more "
                    "than a picture, set SCALE.");
    // Providers' own counts are unsigned. Tools that rescale them to × 10000 write signed integers.
    if (band.is_signed)
        return {0.0001};
    const std::string name = lower(file_name(file.path()));
    const std::string landsat_id = find_landsat_id(name);
    if (fits(landsat_id, "l???_l2") || lower(band.description).starts_with("sr_b") ||
        find_fit(name, "sr_b#") != std::string::npos)
        return landsat_level2_scaling;
    if (!landsat_id.empty() || fits(name, "l?8#############???##_b"))
        throw Error(file.path(),
                    " seems to hold Landsat Level 1 counts, whose reflectance is unknown without the "
                    "product's MTL file. Use the files as downloaded, or set SCALE and OFFSET.");
    const auto baseline = parse_number(lookup(file.metadata(), "PROCESSING_BASELINE"));
    const std::string with_folder =
        concat(file_name(parent_folder(file.path())), '/', file_name(file.path()));
    return sentinel2_scaling(baseline.value_or(find_baseline(with_folder).value_or(0)));
}

Scene scene_from_file(const RasterFile &file, const BandLayout &layout, const SceneOverrides &overrides) {
    Scene scene;
    scene.product = "multi-band raster";
    scene.alpha_band = layout.alpha;
    if (layout.quality != nullptr)
        scene.quality = {layout.quality, file.path(), layout.quality_number};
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

Scene scene_of_image(const RasterFile &file, const std::optional<Crs> &crs, const SceneOverrides &overrides) {
    Scene scene = scene_from_file(file, find_band_layout(file, "", overrides.bands), overrides);
    overrides.apply(scene);
    scene.name = file.path();
    scene.crs = crs;
    scene.quality.reset();
    return scene;
}

} // namespace canopy
