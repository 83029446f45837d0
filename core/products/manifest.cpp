#include "core/products/manifest.h"

#include "core/products/landsat.h"
#include "core/products/plain_scene.h"
#include "core/products/stac.h"
#include "core/scenes/quality.h"
#include "core/support/date_text.h"
#include "core/support/error.h"
#include "core/support/paths.h"
#include "core/support/table.h"

#include <list>
#include <set>

namespace canopy {
namespace {

/// The file that a cell names, or an empty string.
std::string file_in(const Table::Row &row, std::string_view column, const std::string &folder) {
    const std::string cell = row.text(column);
    if (Table::says_missing(cell))
        return "";
    std::string path = resolve_path(folder, cell);
    if (!path_exists(path))
        throw Error("the ", column, " file ", path, " does not exist.");
    return path;
}

Scene pixels_of(const Table::Row &row, const std::string &folder, const std::string &platform,
                const SceneOverrides &overrides) {
    std::list<RasterFile> opened;
    std::map<Band, const RasterFile *> band_files;
    for (const Band band : all_bands)
        if (const std::string path = file_in(row, name_of(band), folder); !path.empty())
            band_files[band] = &opened.emplace_back(RasterSource{path});
    const std::string path = file_in(row, "path", folder);
    if (path.empty() == band_files.empty())
        throw Error("give either a path, or files under blue, green, red, nir, swir1 and swir2.");
    if (path.empty())
        return scene_from_band_files(band_files, overrides);
    const RasterFile file({path});
    const std::string sensor = platform.empty() ? find_platform(file_name(path)) : platform;
    return scene_from_file(file, find_band_layout(file, sensor, overrides.bands), overrides);
}

/// A provider's own quality layer is non-zero everywhere, and would mask everything.
const QualityCoding &coding_of(const std::string &mask, const std::string &stated) {
    refuse_bqa(mask);
    if (!stated.empty())
        return QualityCoding::named(lower(stated));
    const QualityCoding *coding = coding_named_in(file_stem(mask), find_platform(file_name(mask)));
    // A file called fmask may as well hold 0 and 1.
    return coding != nullptr && coding != &quality::fmask ? *coding : quality::mask;
}

Scene scene_of(const Table::Row &row, const std::string &folder, const SceneOverrides &user) {
    const auto optional_text = [&](std::string_view column) {
        return Table::says_missing(row.text(column)) ? std::string() : row.text(column);
    };
    const SceneOverrides overrides =
        user.over({optional_text("bands"), row.number("scale"), row.number("offset"), row.number("nodata")});
    const auto sun_azimuth = row.number("sun_azimuth");
    const auto sun_elevation = row.number("sun_elevation");
    try {
        const Period period = parse_period(row.text("date"));
        const std::string platform = standard_platform(optional_text("platform"));
        Scene scene = pixels_of(row, folder, platform, overrides);
        scene.name = file_stem(scene.bands.begin()->second.path);
        scene.period = period;
        scene.platform = platform;
        scene.sun_azimuth = sun_azimuth;
        scene.sun_elevation = sun_elevation;
        if (const std::string mask = file_in(row, "mask", folder); !mask.empty())
            scene.quality = {&coding_of(mask, optional_text("mask_coding")), mask};
        overrides.apply(scene);
        return scene;
    } catch (const Error &error) {
        throw Error(row.where(), ": ", error.what());
    }
}

/// A misspelt "mask" or "scale" would otherwise change the maps without a word.
void warn_of_unknown_columns(const Table &table, Feedback &feedback) {
    std::set<std::string> known{"",         "date",  "path",   "bands",  "mask",        "mask_coding",
                                "platform", "scale", "offset", "nodata", "sun_azimuth", "sun_elevation"};
    for (const Band band : all_bands)
        known.insert(name_of(band));
    std::vector<std::string> unknown;
    std::copy_if(table.columns().begin(), table.columns().end(), std::back_inserter(unknown),
                 [&](const std::string &column) { return !known.contains(column); });
    if (!unknown.empty())
        feedback.warn(concat(table.name(), " has columns that Canopy does not use: ", abridge(unknown), "."));
}

} // namespace

Findings read_manifest(const std::string &path, const SceneOverrides &overrides, Pipeline &pipeline) {
    if (looks_like_json(path))
        return read_stac({absolute_path(path)}, true, overrides, pipeline).findings;
    const Table table = Table::read(path, "date");
    warn_of_unknown_columns(table, pipeline.feedback());
    const std::string folder = parent_folder(absolute_path(path));
    Findings findings;
    findings.scenes = pipeline.collect(table.rows().size(), Pipeline::opening_share, [&](std::size_t index) {
        return scene_of(table.rows()[index], folder, overrides);
    });
    return findings;
}

} // namespace canopy
