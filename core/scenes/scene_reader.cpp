#include "core/scenes/scene_reader.h"

#include "core/scenes/quality.h"

#include <numeric>

namespace canopy {

SceneReader::SceneReader(Scene scene, const Grid &grid, const Bands &bands)
    : scene_(std::move(scene)), grid_(grid) {
    for (const Band band : bands) {
        const BandSource &source = scene_.band(band);
        const WarpedFile &file = band_file(source.path);
        file.file().require_band(source.number);
        // The outline of a reprojected scene bulges a little between its points.
        const int margin = file.file().grid().crs() == grid.crs() ? 0 : 16;
        footprint_ = footprint_ | grid.window_around(file.file().grid()).grown(margin, margin);
        resampled_ = resampled_ || file.resampled();
    }
    if (const auto &quality = scene_.quality) {
        // Every value of a quality layer has a meaning, whatever its no-data tag says.
        const auto open = [&](const std::string &path) {
            return std::make_shared<const RasterFile>(RasterSource{path, scene_.crs, {}, false});
        };
        quality_.emplace(open(quality->path), grid);
        if (!quality->defects_path.empty())
            defects_.emplace(open(quality->defects_path), grid);
        quality_->file().require_band(quality->number + quality->coding->band_count - 1);
    }
}

const WarpedFile &SceneReader::band_file(const std::string &path) const {
    const std::lock_guard lock(mutex_);
    if (const auto found = files_.find(path); found != files_.end())
        return found->second;
    return files_.try_emplace(path, std::make_shared<const RasterFile>(scene_.band_file(path)), grid_)
        .first->second;
}

Image SceneReader::read(const Window &window, const Bands &bands) const {
    Image image = read_stored(window, bands);
    for (const Band band : bands) {
        const float *values = image[band].data();
        Sky *sky = image.sky.data();
        for (std::size_t i = 0, count = image.sky.size(); i < count; ++i)
            sky[i] = std::isnan(values[i]) ? Sky::Missing : sky[i];
    }
    if (!bands.empty())
        mark_untagged_fill(image, bands);
    for (const Band band : bands)
        std::transform(image[band].begin(), image[band].end(), image[band].begin(),
                       scene_.band(band).scaling);
    if (quality_)
        apply_quality(image);
    return image;
}

Image SceneReader::read_stored(const Window &window, const Bands &bands) const {
    // Bands that share a file are read together, so that interleaved blocks are decoded once.
    std::map<std::string, Bands> by_file;
    for (const Band band : bands)
        by_file[scene_.band(band).path].push_back(band);
    Image image{{}, Plane<Sky>(window, Sky::Unchecked)};
    for (const auto &[path, members] : by_file) {
        std::vector<int> numbers;
        for (const Band band : members)
            numbers.push_back(scene_.band(band).number);
        if (scene_.alpha_band != 0)
            numbers.push_back(scene_.alpha_band);
        std::vector<Plane<float>> planes = band_file(path).read(numbers, window);
        for (std::size_t i = 0; i < members.size(); ++i)
            image[members[i]] = std::move(planes[i]);
        if (scene_.alpha_band != 0)
            std::transform(planes.back().begin(), planes.back().end(), image.sky.begin(), image.sky.begin(),
                           [](float alpha, Sky sky) { return alpha == 0 ? Sky::Missing : sky; });
    }
    return image;
}

/// Fill is where every band of the scene is 0. The bands not asked for are read only if that is in doubt.
void SceneReader::mark_untagged_fill(Image &image, const Bands &bands) const {
    Flags all_zero = flag_where(image.sky, [](Sky sky) { return sky != Sky::Missing; });
    const auto narrow_down = [&](const Plane<float> &values) {
        std::transform(
            values.begin(), values.end(), all_zero.begin(), all_zero.begin(),
            [](float value, std::uint8_t zero) -> std::uint8_t { return std::abs(value) > 0 ? 0 : zero; });
        return any(all_zero);
    };
    for (const Band band : bands)
        if (!narrow_down(image[band]))
            return;
    for (const auto &[band, source] : scene_.bands)
        if (image[band].size() == 0 &&
            !narrow_down(band_file(source.path).read_band(source.number, all_zero.window())))
            return;
    for (std::size_t i = 0; i < all_zero.size(); ++i)
        if (all_zero[i] != 0)
            image.sky[i] = Sky::Missing;
}

void SceneReader::apply_quality(Image &image) const {
    std::vector<int> numbers(scene_.quality->coding->band_count);
    std::iota(numbers.begin(), numbers.end(), scene_.quality->number);
    const Plane<Sky> stated = scene_.quality->coding->apply(quality_->read(numbers, image.sky.window()));
    std::transform(stated.begin(), stated.end(), image.sky.begin(), image.sky.begin(),
                   [](Sky quality, Sky sky) { return sky == Sky::Missing ? sky : quality; });
    if (!defects_)
        return;
    const Plane<float> defects = defects_->read_band(1, image.sky.window());
    std::transform(defects.begin(), defects.end(), image.sky.begin(), image.sky.begin(),
                   [bits = scene_.quality->defect_bits](float code, Sky sky) {
                       const auto known = static_cast<unsigned>(code > 0 && code < 65536 ? code : 0);
                       return (known & bits) != 0 && usable(sky) ? Sky::Missing : sky;
                   });
}

} // namespace canopy
