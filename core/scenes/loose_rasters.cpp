#include "core/scenes/loose_rasters.h"

#include "core/raster/stored_format.h"
#include "core/scenes/nicfi.h"
#include "core/scenes/plain_scene.h"
#include "core/support/date_text.h"
#include "core/support/paths.h"

#include <set>

namespace canopy {
namespace {

constexpr const char *undated = "no date in the name, folder or metadata";

/// What `find` makes of the file's name, else of the nearest folder that tells it anything.
template <class Find>
auto nearest_in(const std::string &trail, const Find &find) {
    const std::vector<std::string> names = split(trail, "/");
    using Found = decltype(find(trail));
    for (auto name = names.rbegin(); name != names.rend(); ++name)
        if (Found found = find(*name); found != Found{})
            return found;
    return Found{};
}

std::optional<Period> period_in_names(const std::string &trail) {
    const auto period = nearest_in(trail, find_period);
    // Folders such as 2021/03 only make a date together.
    return period ? period : find_period(parent_folder(trail));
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

/// A file that holds one band of a scene.
struct BandFile {
    std::shared_ptr<const RasterFile> file;
    const LooseRaster *raster;
    Period period;
    BandToken token;
    std::string scene_key; ///< The trail without the band, which the files of one scene share.
    std::string scene_name;
};

/// The file's name without the word `token` and one separator beside it.
std::string name_without(const std::string &stem, const std::string &token) {
    const std::size_t at = lower(stem).rfind(token);
    if (at == std::string::npos || stem.size() == token.size())
        return stem;
    return std::string(stem).erase(at == 0 ? 0 : at - 1, token.size() + 1);
}

std::optional<BandFile> as_band_file(const std::shared_ptr<const RasterFile> &file, const LooseRaster &raster,
                                     const Period &period) {
    const std::string stem = file_stem(raster.trail);
    std::vector<std::string> words = words_of(concat(parent_folder(raster.trail), '/', stem));
    // Bands of one scene may differ in resolution, and say so.
    std::erase_if(words, [](const std::string &word) {
        return word == "10m" || word == "20m" || word == "60m" || word == "r10m" || word == "r20m" ||
               word == "r60m";
    });
    for (auto word = words.rbegin(); word != words.rend(); ++word) {
        const auto token = BandToken::from_word(*word);
        if (!token || (word != words.rbegin() && *std::prev(word) == "edge"))
            continue;
        const std::string found = *word;
        std::erase(words, found);
        const bool only_band = lower(stem) == found;
        return BandFile{file,
                        &raster,
                        period,
                        *token,
                        join(words, " "),
                        only_band ? file_name(parent_folder(raster.trail)) : name_without(stem, found)};
    }
    return std::nullopt;
}

void finish(Scene &scene, const LooseRaster &raster, const SceneOverrides &overrides) {
    scene.crs = raster.source.crs;
    for (const ValueRange &range : raster.source.missing) {
        if (range.low != range.high || raster.source.missing.size() > 1)
            throw Error("The layer ", raster.source.path,
                        " has several extra no-data values; a scene can have one.");
        scene.nodata = range.low;
    }
    overrides.apply(scene);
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
    auto period = period_in_names(raster.trail);
    std::shared_ptr<const RasterFile> file;
    try {
        file = std::make_shared<const RasterFile>(raster.source);
    } catch (const Error &) {
        // A dated file that fails is a scene lost. Any other may be no scene at all.
        if (period)
            throw;
        return skip("no date in the name or folder, and not readable as a georeferenced raster");
    }
    if (file->metadata().contains(stored_format::legend_key))
        return result;
    if (!period && !(period = period_in_metadata(*file)))
        return skip(undated);
    if (file->band_count() == 1) {
        result.band_file = as_band_file(file, raster, *period);
        return result.band_file ? result : skip("a single band, and the name does not say which");
    }
    const bool nicfi = is_nicfi(raster.trail);
    if (!nicfi && is_picture(*file, overrides))
        return skip("an 8-bit picture, not reflectance");
    if (is_stack(*file))
        return skip("a stack of several dates, not a scene");

    const std::string platform = nearest_in(raster.trail, find_platform);
    Scene scene = nicfi
                      ? nicfi_scene(*file, raster.trail, overrides)
                      : scene_from_file(*file, find_band_layout(*file, platform, overrides.bands), overrides);
    scene.name = file_stem(path);
    scene.period = *period;
    if (!nicfi)
        scene.platform = platform;
    finish(scene, raster, overrides);
    result.findings.scenes.push_back(std::move(scene));
    return result;
}

Scene join_band_files(std::vector<BandFile> members, const SceneOverrides &overrides) {
    const auto pixel_width = [](const BandFile &member) {
        return std::abs(member.file->grid().transform()[1]);
    };
    std::stable_sort(members.begin(), members.end(),
                     [&](const BandFile &a, const BandFile &b) { return pixel_width(a) < pixel_width(b); });
    std::vector<BandToken> tokens;
    tokens.reserve(members.size());
    for (const BandFile &member : members)
        tokens.push_back(member.token);
    const BandFile &first = members.front();
    std::string platform = nearest_in(first.raster->trail, find_platform);
    if (platform.empty())
        platform = platform_implied_by(tokens);

    std::map<Band, const RasterFile *> files;
    for (const auto &[band, index] : assign_tokens(tokens, platform))
        files[band] = members[index].file.get();
    if (files.empty())
        throw Error(first.file->path(), platform.empty()
                                            ? " has a band number, and its name does not say which "
                                              "sensor's. List the files in a MANIFEST."
                                            : " comes with none of the bands that Canopy uses.");
    Scene scene = scene_from_band_files(files, overrides);
    scene.name = first.scene_name;
    scene.period = first.period;
    scene.platform = platform;
    finish(scene, *first.raster, overrides);
    return scene;
}

} // namespace

bool may_be_imagery(const std::string &path) {
    static const std::set<std::string> formats{"bil", "bip", "bsq", "dat", "grd", "gtif", "gtiff", "geotiff",
                                               "img", "jp2", "kea", "nc",  "pix", "tif",  "tiff",  "vrt"};
    static const std::set<std::string> previews{"browse", "preview", "quicklook", "thumb", "thumbnail"};
    const std::vector<std::string> words = words_of(file_stem(path));
    return formats.contains(file_extension(path)) &&
           std::none_of(words.begin(), words.end(),
                        [](const std::string &word) { return previews.contains(word); });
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
        findings.scenes.push_back(join_band_files(std::move(members), overrides));
    return findings;
}

} // namespace canopy
