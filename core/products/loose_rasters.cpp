#include "core/products/loose_rasters.h"

#include "core/products/band_files.h"
#include "core/products/nicfi.h"
#include "core/products/plain_scene.h"
#include "core/raster/stored_format.h"
#include "core/support/date_text.h"
#include "core/support/paths.h"

#include <set>

namespace canopy {
namespace {

std::optional<Period> period_in_names(const LooseRaster &raster) {
    const auto period = raster.nearest(find_period);
    // Folders such as 2021/03 only make a date together.
    return period ? period : find_period(parent_folder(raster.trail));
}

/// TIFFTAG_DATETIME is left out on purpose: it says when the file was written.
std::optional<Period> period_in_metadata(const RasterFile &file) {
    static const std::set<std::string> keys{
        "acquisition_date", "acquisitiondatetime", "date",        "date_acquired",
        "datetime",         "product_start_time",  "sensing_time"};
    for (const auto &[key, value] : file.metadata())
        if (const auto period = keys.contains(lower(key)) ? find_period(value) : std::nullopt)
            return period;
    return std::nullopt;
}

bool is_picture(const RasterFile &file, const SceneOverrides &overrides) {
    const BandInfo &first = file.band(1);
    const int colours = file.band_count() - (file.band(file.band_count()).alpha ? 1 : 0);
    return colours == 3 && first.bytes == 1 && !first.scaling && !overrides.scale;
}

bool is_stack(const RasterFile &file) {
    const auto first = find_band_period(file.band(1).description);
    return first && first != find_band_period(file.band(file.band_count()).description);
}

struct Inspection {
    Findings findings;
    std::optional<BandFile> band_file;
};

Inspection inspect(const LooseRaster &raster, const SceneOverrides &overrides) {
    const std::string &path = raster.source.path;
    Inspection result;
    const auto skip = [&](const char *reason) {
        result.findings.skip(path, reason);
        return result;
    };
    auto period = period_in_names(raster);
    std::shared_ptr<const RasterFile> file;
    try {
        file = std::make_shared<const RasterFile>(raster.source);
    } catch (const Error &) {
        // A dated file that fails is a scene lost. Any other may be no scene at all.
        if (period)
            throw;
        return skip("no date in the name or folder, and not readable as a georeferenced raster");
    }
    if (file->metadata().contains(stored_format::legend_key) ||
        file->metadata().contains(stored_format::reference_key))
        return result;
    if (!period && !(period = period_in_metadata(*file)))
        return skip("no date in the name, folder or metadata");
    if (file->band_count() == 1) {
        result.band_file = BandFile::of(file, raster, *period);
        return result.band_file ? result : skip("a single band, and the name does not say which");
    }
    const bool nicfi = is_nicfi(*file, raster.trail);
    if (!nicfi && is_picture(*file, overrides))
        return skip("an 8-bit picture, not reflectance");
    if (has_word(file_stem(path), "udm2"))
        return skip("a quality layer whose scene is not known; list both in a manifest");
    if (is_stack(*file))
        return skip("a stack of several dates, not a scene");

    const std::string platform = raster.nearest(find_platform);
    Scene scene = nicfi
                      ? nicfi_scene(*file, raster.trail, overrides)
                      : scene_from_file(*file, find_band_layout(*file, platform, overrides.bands), overrides);
    scene.name = file_stem(path);
    scene.period = *period;
    if (!nicfi)
        scene.platform = platform;
    raster.finish(scene, overrides);
    result.findings.scenes.push_back(std::move(scene));
    return result;
}

} // namespace

void LooseRaster::finish(Scene &scene, const SceneOverrides &overrides) const {
    scene.crs = source.crs;
    for (const ValueRange &range : source.missing) {
        if (range.low != range.high || source.missing.size() > 1)
            throw Error("The layer ", source.path,
                        " has several extra no-data values; a scene can have one.");
        scene.nodata = range.low;
    }
    overrides.apply(scene);
}

Findings read_loose_rasters(const std::vector<LooseRaster> &rasters, const SceneOverrides &overrides,
                            Pipeline &pipeline) {
    Findings findings;
    std::map<std::pair<Period, std::string>, std::vector<BandFile>> sets;
    const auto inspect_one = [&](std::size_t index) { return inspect(rasters[index], overrides); };
    for (Inspection &inspection : pipeline.collect(rasters.size(), Pipeline::opening_share, inspect_one)) {
        findings.add(std::move(inspection.findings));
        if (const auto &member = inspection.band_file)
            sets[{member->period, member->scene_key}].push_back(*member);
    }
    for (auto &[key, members] : sets)
        findings.add(join_band_files(std::move(members), overrides));
    return findings;
}

} // namespace canopy
