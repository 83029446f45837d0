#include "core/scenes/findings.h"

#include "core/raster/series.h"
#include "core/scenes/quality.h"
#include "core/support/error.h"

#include <tuple>

namespace canopy {
namespace {

/// Scenes that are read alike share a line of the log.
std::string reading_of(const Scene &scene) {
    std::vector<std::string> bands;
    bool scaled_alike = true;
    const Scaling &first = scene.bands.begin()->second.scaling;
    for (const auto &[band, source] : scene.bands) {
        const bool shares_file = source.number > 1 || scene.files().size() < scene.bands.size();
        bands.push_back(shares_file ? concat(name_of(band), '=', source.number) : name_of(band));
        scaled_alike = scaled_alike && source.scaling == first;
    }
    return concat(scene.product, scene.platform.empty() ? "" : ", ", scene.platform, "; bands ",
                  join(bands, " "), "; reflectance = value ",
                  scaled_alike ? first.words() : "scaled band by band",
                  scene.nodata ? concat("; fill ", *scene.nodata) : "", "; ",
                  scene.quality ? concat("quality layer ", scene.quality->coding->name) : "no quality layer");
}

} // namespace

void Findings::add(Findings more) {
    std::move(more.scenes.begin(), more.scenes.end(), std::back_inserter(scenes));
    for (const auto &[reason, paths] : more.skipped)
        skipped[reason].insert(skipped[reason].end(), paths.begin(), paths.end());
}

std::vector<Scene> Findings::conclude(const std::string &place, Feedback &feedback) && {
    std::vector<std::string> skips;
    for (const auto &[reason, paths] : skipped)
        skips.push_back(
            concat("Skipped ", counted(paths.size(), "file"), " (", reason, "): ", abridge(paths), "."));
    if (scenes.empty())
        throw Error("Found no dated scenes in ", place, ". ", join(skips, " "));

    sort_scenes(scenes);
    std::map<std::string, std::vector<Period>> kinds;
    for (const Scene &scene : scenes)
        kinds[reading_of(scene)].push_back(scene.period);
    for (const auto &[reading, periods] : kinds)
        feedback.info(concat("Found ", counted(periods.size(), "scene"), " (", dates_on_hand(periods),
                             "): ", reading, "."));
    for (const std::string &skip : skips)
        feedback.warn(skip);
    return std::move(scenes);
}

void sort_scenes(std::vector<Scene> &scenes) {
    const auto key = [](const Scene &scene) {
        return std::tie(scene.period, scene.platform, scene.name, scene.bands.begin()->second.path);
    };
    std::stable_sort(scenes.begin(), scenes.end(),
                     [&](const Scene &a, const Scene &b) { return key(a) < key(b); });
}

} // namespace canopy
