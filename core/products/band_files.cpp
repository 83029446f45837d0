#include "core/products/band_files.h"

#include "core/products/plain_scene.h"
#include "core/support/error.h"
#include "core/support/paths.h"

namespace canopy {
namespace {

/// The words of a trail, less those in which the bands of one scene may differ besides the band itself.
std::vector<std::string> telling_words(const std::string &trail) {
    std::vector<std::string> words = words_of(concat(parent_folder(trail), '/', file_stem(trail)));
    std::erase_if(words, [](const std::string &word) {
        return (word.size() == 3 && fits(word, "#0m")) || (word.size() == 4 && fits(word, "r#0m")) ||
               word == "sr" || word == "qa";
    });
    return words;
}

/// The file's name without its band and one separator beside it; else its folder's.
std::string scene_name(const BandFile &member) {
    std::string stem = file_stem(member.raster->trail);
    const std::size_t at = lower(stem).rfind(member.word);
    if (at != std::string::npos)
        stem.erase(at == 0 ? 0 : at - 1, member.word.size() + 1);
    return stem.empty() ? file_name(parent_folder(member.raster->trail)) : stem;
}

} // namespace

std::optional<BandFile> BandFile::of(std::shared_ptr<const RasterFile> file, const LooseRaster &raster,
                                     const Period &period) {
    std::vector<std::string> words = telling_words(raster.trail);
    for (auto word = words.rbegin(); word != words.rend(); ++word) {
        const bool red_edge = word != words.rbegin() && *std::prev(word) == "edge";
        const auto token = red_edge ? std::nullopt : BandToken::from_word(*word);
        const bool is_quality =
            *word == "scl" || *word == "fmask" ||
            (*word == "pixel" && lower(raster.trail).find("qa_pixel") != std::string::npos);
        if (token || is_quality) {
            const std::string found = *word;
            std::erase(words, found);
            return BandFile{std::move(file), &raster, period, token, found, join(words, " ")};
        }
    }
    return std::nullopt;
}

Findings join_band_files(std::vector<BandFile> members, const SceneOverrides &overrides) {
    const auto pixel_width = [](const BandFile &member) {
        return std::abs(member.file->grid().transform()[1]);
    };
    std::stable_sort(members.begin(), members.end(),
                     [&](const BandFile &a, const BandFile &b) { return pixel_width(a) < pixel_width(b); });
    const auto first_quality = std::stable_partition(members.begin(), members.end(),
                                                     [](const BandFile &member) { return member.token; });
    std::vector<BandToken> tokens;
    std::transform(members.begin(), first_quality, std::back_inserter(tokens),
                   [](const BandFile &member) { return *member.token; });
    const BandFile &first = members.front();
    std::string platform = first.raster->nearest(find_platform);
    if (platform.empty())
        platform = platform_implied_by(tokens);

    std::map<Band, const RasterFile *> files;
    for (const auto &[band, index] : assign_tokens(tokens, platform))
        files[band] = members[index].file.get();
    if (files.empty() && !tokens.empty() && !has_band_numbers(platform))
        throw Error(
            first.file->path(),
            " has a band number, and its name does not say which sensor's. List the files in a MANIFEST.");
    if (files.empty())
        return Findings::skipping(first.file->path(), "it comes with none of the bands that Canopy uses");

    Scene scene = scene_from_band_files(files, overrides);
    scene.name = scene_name(first);
    scene.period = first.period;
    scene.platform = platform;
    if (first_quality != members.end())
        scene.quality = {
            coding_named_in(first_quality->word == "pixel" ? "qa_pixel" : first_quality->word, platform),
            first_quality->file->path()};
    first.raster->finish(scene, overrides);
    return Findings::of(scene);
}

} // namespace canopy
