#include "core/products/findings.h"

#include "core/raster/series.h"
#include "core/scenes/quality.h"
#include "core/support/error.h"
#include "core/support/paths.h"

#include <set>

namespace canopy {
namespace {

/// Scenes that are read alike share a line of the log.
std::string reading_of(const Scene &scene) {
    std::vector<std::string> bands;
    bool scaled_alike = true;
    const Scaling &first = scene.bands.begin()->second.scaling;
    for (const auto &[band, source] : scene.bands) {
        const bool shares_file =
            source.number > 1 ||
            (scene.bands.size() > 1 && scene.bands.begin()->second.path == scene.bands.rbegin()->second.path);
        bands.push_back(shares_file ? concat(name_of(band), '=', source.number) : name_of(band));
        scaled_alike = scaled_alike && source.scaling == first;
    }
    return concat(scene.product, scene.platform.empty() ? "" : ", ", scene.platform, "; bands ",
                  join(bands, " "), "; reflectance = value ",
                  scene.product.ends_with("top of atmosphere") ? "scaled by each scene's metadata"
                  : scaled_alike                               ? first.words()
                                                               : "scaled band by band",
                  scene.nodata ? concat("; fill ", *scene.nodata) : "", "; ",
                  scene.quality ? concat("quality layer ", scene.quality->coding->name) : "no quality layer");
}

/// People often keep a download beside its unpacked copy.
void drop_unpacked_archives(Findings &findings) {
    const auto first_file = [](const Scene &scene) -> const std::string & {
        return scene.bands.begin()->second.path;
    };
    const auto identity = [](const Scene &scene) {
        const Point corner = scene.footprint.empty() ? Point{} : scene.footprint.front();
        return concat(scene.name, ' ', scene.period.iso(), ' ', scene.bands.size(), ' ',
                      scene.quality.has_value(), ' ', corner.x, ' ', corner.y);
    };
    std::set<std::string> unpacked;
    for (const Scene &scene : findings.scenes)
        if (archive_prefix(first_file(scene)).empty())
            unpacked.insert(identity(scene));
    std::erase_if(findings.scenes, [&](const Scene &scene) {
        const bool twin = !archive_prefix(first_file(scene)).empty() && unpacked.contains(identity(scene));
        if (twin)
            findings.skip(first_file(scene), "in an archive, and its scene is also there unpacked");
        return twin;
    });
}

} // namespace

void Findings::add(Findings more) {
    std::move(more.scenes.begin(), more.scenes.end(), std::back_inserter(scenes));
    documents.insert(documents.end(), more.documents.begin(), more.documents.end());
    for (const auto &[reason, paths] : more.skipped)
        skipped[reason].insert(skipped[reason].end(), paths.begin(), paths.end());
    for (const auto &[doubt, names] : more.doubts)
        doubts[doubt].insert(doubts[doubt].end(), names.begin(), names.end());
}

Findings Findings::of(Scene scene) {
    Findings findings;
    findings.scenes.push_back(std::move(scene));
    return findings;
}

Findings Findings::skipping(const std::string &path, const std::string &reason) {
    Findings findings;
    findings.skip(path, reason);
    return findings;
}

std::vector<Scene> Findings::conclude(const std::string &place, Feedback &feedback) && {
    drop_unpacked_archives(*this);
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
    for (const auto &[doubt, names] : doubts)
        feedback.warn(concat(doubt, ": ", abridge(names, 3), "."));
    return std::move(scenes);
}

} // namespace canopy
