#include "core/alerts/alert_maps.h"

#include "core/alerts/alert_products.h"

namespace canopy {
namespace {

/// After the forest. The composite's bands and its day follow, if there is one.
constexpr std::array rule_bands{"Confidence", "Day of the alert", "Chances left"};
constexpr const char *composite_day_band = "Day of the composite";

Plane<AlertPixel> load_pixels(const RunState &state, const Flags &forest) {
    Plane<AlertPixel> pixels = forest.transformed([](std::uint8_t in) {
        return AlertPixel{0, in != 0 ? map_code::never_seen : map_code::not_forest};
    });
    if (!state.updating())
        return pixels;
    state.require_forest(forest);
    const auto [level, day, chances] = std::apply(
        [&](auto... names) { return std::array{state.read(names, forest.window())...}; }, rule_bands);
    for (std::size_t i = 0; i < pixels.size(); ++i) {
        if (!(level[i] >= map_code::never_seen && level[i] <= confidence::confirmed && level[i] != 1 &&
              std::abs(day[i]) < 1e6F && std::abs(chances[i]) < 1e3F))
            throw Error(state.previous().path(), " is damaged: it holds values that no state has.");
        pixels[i] = {static_cast<std::int32_t>(day[i]), static_cast<std::int16_t>(level[i]),
                     static_cast<std::int16_t>(chances[i])};
    }
    return pixels;
}

void follow(Plane<AlertPixel> &pixels, const Scores::Reader &read, const Timeline &timeline,
            const AlertRule &rule, Task &task) {
    const auto threshold = static_cast<float>(rule.threshold);
    for (std::size_t index = 0; index < timeline.size(); ++index) {
        task.reached(index, timeline.size());
        const Plane<float> scores = read(index);
        const int today = timeline.stamps()[index].period.first - Date();
        for (std::size_t i = 0; i < pixels.size(); ++i)
            if (!std::isnan(scores[i]))
                pixels[i].observe(scores[i] > threshold, today, rule.window);
    }
}

/// The newest clear reflectance, then its day. It reads backwards, and only as far as it must.
std::vector<Plane<float>> latest_clear(const AlertInputs &inputs, const RunState &state, const Window &tile) {
    const Bands &bands = inputs.composite_bands;
    std::vector<Plane<float>> planes;
    for (std::size_t band = 0; band <= bands.size(); ++band)
        planes.push_back(
            state.updating()
                ? state.read(band < bands.size() ? name_of(bands[band]) : composite_day_band, tile)
                : Plane<float>(tile, no_value));
    Flags wanting(tile, 1);
    for (std::size_t index = inputs.scores.timeline.size(); index-- > 0 && any(wanting);) {
        const Image image = inputs.imagery->read(index, tile, bands);
        const auto day = static_cast<float>(inputs.imagery->stamps()[index].period.first - Date());
        for (std::size_t i = 0; i < wanting.size(); ++i) {
            if (wanting[i] == 0 || !usable(image.sky[i]))
                continue;
            wanting[i] = 0;
            planes.back()[i] = day;
            for (std::size_t band = 0; band < bands.size(); ++band)
                planes[band][i] = image[bands[band]][i];
        }
    }
    return planes;
}

Plane<std::int32_t> dates_of(const Plane<float> &days) {
    return days.transformed([last_day = no_value, number = 0](float day) mutable -> std::int32_t {
        if (!(std::abs(day) < 1e6F))
            return map_code::never_seen;
        if (std::exchange(last_day, day) != day)
            number = (Date() + static_cast<int>(day)).number();
        return number;
    });
}

} // namespace

std::set<Source> admit_newer(const std::vector<Source> &offered, RunState &state, Feedback &feedback) {
    std::set<Source> &known = state.sources();
    std::set<Source> fresh;
    std::copy_if(offered.begin(), offered.end(), std::inserter(fresh, fresh.end()),
                 [&](const Source &source) { return !known.contains(source); });
    for (auto source = fresh.begin(); source != fresh.end() && !known.empty(); ++source) {
        const Source &latest = *known.rbegin();
        const auto peer = known.lower_bound({source->period, source->platform, ""});
        const bool same_pass =
            peer != known.end() && peer->period == source->period && peer->platform == source->platform;
        if (source->period < latest.period || same_pass)
            throw Error(source->words(),
                        same_pass ? " belongs to an observation that is already in" : " is older than",
                        " the state ", state.previous().path(), ", which runs to ", latest.period.iso(),
                        ". Alerts follow the order of time: leave it out with a later START, or update from "
                        "an earlier state.");
        if (*source < latest)
            feedback.warn(concat(source->words(), " is taken after ", latest.words(),
                                 ". A single run would take them the other way round."));
    }
    if (state.updating())
        feedback.info(fresh.empty()
                          ? "Nothing is new since the state."
                          : concat("New since the state: ", fresh.size(), " of ", offered.size(), "."));
    known.insert(fresh.begin(), fresh.end());
    return fresh;
}

void write_alerts(const AlertInputs &inputs, const AlertRule &rule, const AlertOutputs &outputs,
                  RunState &state, Job &job) {
    const Timeline &timeline = inputs.scores.timeline;
    const Grid &grid = timeline.grid();
    std::vector<Period> periods;
    for (const Source &source : state.sources())
        periods.push_back(source.period);
    std::vector<RasterLayout::BandName> bands;
    bands.reserve(rule_bands.size() + inputs.composite_bands.size() + 1);
    for (const char *name : rule_bands)
        bands.push_back({name});
    for (const Band band : inputs.composite_bands)
        bands.push_back({name_of(band)});
    if (!inputs.composite_bands.empty())
        bands.push_back({composite_day_band});

    AlertProducts products(grid, periods, outputs, job);
    RasterWriter next(job, outputs.state.next, grid, state.layout(PixelType::Float32, bands));
    RasterWriter composite(job, outputs.composite, grid, RasterLayout::image(inputs.composite_bands));
    RasterWriter composite_date(job, outputs.composite_date, grid,
                                RasterLayout::dates("Date of the latest clear observation", periods));
    const bool composing =
        !inputs.composite_bands.empty() && (next.wanted() || composite.wanted() || composite_date.wanted());

    const std::vector<Window> tiles =
        job.pipeline().tiles(job.pipeline().share_of(grid.window()), inputs.scores.largest_tile);
    job.pipeline().run(
        tiles.size(), outputs.polygons.empty() ? 1 : 0.95, [&](Task &task) -> Pipeline::Finish {
            const Window &tile = tiles[task.index()];
            const Flags forest = read_or_all(inputs.forest, tile);
            const Plane<AlertPixel> before = load_pixels(state, forest);
            Plane<AlertPixel> pixels = before;
            if (timeline.size() > 0 && any(forest))
                follow(pixels, inputs.scores.open(tile), timeline, rule, task);
            std::vector<Plane<float>> latest =
                composing ? latest_clear(inputs, state, tile) : std::vector<Plane<float>>();
            AlertProducts::Part made = products.prepare(before, pixels);
            return [&, forest, made = std::move(made), pixels = std::move(pixels),
                    latest = std::move(latest)] {
                products.write(made);
                if (next.wanted()) {
                    next.write(1, forest);
                    next.write(2, made.confidence);
                    next.write(3, pixels.transformed([](const AlertPixel &pixel) { return pixel.day; }));
                    next.write(4, pixels.transformed([](const AlertPixel &pixel) { return pixel.chances; }));
                }
                for (int band = 0; band < std::ssize(latest); ++band) {
                    next.write(band + 5, latest[band]);
                    if (band + 1 < std::ssize(latest))
                        composite.write(band + 1, latest[band]);
                }
                if (composite_date.wanted())
                    composite_date.write(1, dates_of(latest.back()));
            };
        });
    RasterWriter::close_together({&next, &composite, &composite_date});
    products.close();
}

void alert_on_stack(const SeriesPtr &all, const std::string &name, const MaskPtr &forest,
                    const DateRange &period, const AlertRule &rule, const AlertOutputs &outputs, Job &job) {
    RunState state("alerts", outputs.state, job);
    state.require("THRESHOLD", exact(rule.threshold));
    state.require("WINDOW", concat(rule.window));
    state.require_grid(all->grid(), name);
    const SeriesPtr stack = during(all, {state.keep_start(period.start), period.end}, "bands in " + name);
    const std::vector<Source> offered = Source::of(*stack);
    const std::set<Source> fresh = admit_newer(offered, state, job);
    std::vector<std::size_t> indices = stack->indices_during({});
    std::erase_if(indices, [&](std::size_t index) { return !fresh.contains(offered[index]); });
    write_alerts({Scores::of(only(stack, indices)), forest}, rule, outputs, state, job);
}

} // namespace canopy
