#include "core/raster/stack_file.h"

#include "core/raster/stored_format.h"
#include "core/raster/value_probe.h"
#include "core/raster/warped_file.h"
#include "core/support/date_text.h"
#include "core/support/error.h"
#include "core/support/paths.h"

namespace canopy {
namespace {

class StackFile final : public Series {
public:
    struct Layer {
        int band;
        Scaling scaling;
    };

    StackFile(const std::shared_ptr<const RasterFile> &file, std::vector<Stamp> stamps,
              std::vector<Layer> layers)
        : Series({file->grid(), std::move(stamps)}), file_(file, file->grid()), layers_(std::move(layers)) {}

    Plane<float> read(std::size_t index, const Window &window) const override {
        const Layer &layer = layers_[index];
        Plane<float> values = file_.read_band(layer.band, window);
        if (layer.scaling != Scaling{})
            std::transform(values.begin(), values.end(), values.begin(), layer.scaling);
        return values;
    }

private:
    WarpedFile file_;
    std::vector<Layer> layers_;
};

Scaling scaling_of(const BandInfo &band, std::optional<double> scale) {
    const Scaling own = band.scaling.value_or(Scaling{band.integer && band.bytes > 1 ? 0.0001 : 1});
    return {scale.value_or(own.scale), own.offset};
}

/// Results are clamped to 0–1, so an index that is still × 10000 would give a plausible but wrong map.
void check_range(const Series &stack, const std::string &path) {
    constexpr float largest_index = 10;
    constexpr std::size_t bands_to_try = 5;
    for (std::size_t index = 0; index < std::min(stack.size(), bands_to_try); ++index) {
        const auto values = probe_values(stack.grid().window(),
                                         [&](const Window &window) { return stack.read(index, window); });
        const auto beyond = std::count_if(values.begin(), values.end(),
                                          [](float value) { return std::abs(value) > largest_index; });
        if (2 * static_cast<std::size_t>(beyond) > values.size())
            throw Error(path, " does not hold an index between about -1 and 1: most values of ",
                        stack.stamps()[index].period.iso(), " lie beyond ±", largest_index,
                        ". Set SCALE (0.0001 for values × 10000), or tag the file's no-data value.");
    }
}

} // namespace

std::vector<StackBand> dated_bands(const RasterFile &file) {
    stored_format::check_readable(lookup(file.metadata(), stored_format::version_key), file.path());
    std::vector<StackBand> bands;
    for (int number = 1; number <= file.band_count(); ++number) {
        const BandInfo &band = file.band(number);
        auto period = find_band_period(band.description);
        if (!period && file.band_count() == 1)
            period = find_period(file_name(file.path()));
        if (!period)
            throw Error("Band ", number, " of ", file.path(), " has no date. Its description is \"",
                        band.description, "\"; it should begin with YYYY-MM-DD, YYYY-MM or YYYY.");
        bands.push_back(
            {number, {*period, lookup(band.metadata, stored_format::platform_key), band.description}});
    }
    std::stable_sort(bands.begin(), bands.end(),
                     [](const StackBand &a, const StackBand &b) { return a.stamp.period < b.stamp.period; });
    return bands;
}

SeriesPtr open_stack(const RasterSource &source, std::optional<double> scale, Feedback &feedback) {
    const auto file = std::make_shared<const RasterFile>(source);
    std::vector<Stamp> stamps;
    std::vector<StackFile::Layer> layers;
    for (const StackBand &band : dated_bands(*file)) {
        stamps.push_back(band.stamp);
        layers.push_back({band.number, scaling_of(file->band(band.number), scale)});
    }
    feedback.info(concat(source.path, ": ", counted(stamps.size(), "band"), " from ",
                         stamps.front().period.iso(), " to ", stamps.back().period.iso(), ", values ",
                         layers.front().scaling.words(), "."));
    auto stack = std::make_shared<StackFile>(file, std::move(stamps), std::move(layers));
    check_range(*stack, source.path);
    return stack;
}

} // namespace canopy
