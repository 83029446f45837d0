#include "core/clouds/sti_acss.h"

#include "core/output/stack_writer.h"
#include "core/raster/ground.h"

namespace canopy {
namespace {

constexpr std::size_t fewest_dates = 6;
constexpr std::size_t advised_dates = 12;
constexpr std::size_t longest_run = 32;
constexpr double cell_metres = 12;
constexpr int largest_cell = 4;

/// The parts of the grid that are delivered from one block each. They are of like size, and where they can
/// be, multiples of the output's tiles.
std::vector<Window> cores_of(const Window &whole, int largest, int margin) {
    const auto core_side = [&](int length) {
        const int unit = largest > 1024 ? 256 : 1;
        const int room = (largest - 2 * margin) / unit * unit;
        const int parts = (length + room - 1) / room;
        return length <= largest ? length : (length + parts * unit - 1) / (parts * unit) * unit;
    };
    return whole.tiles(core_side(whole.width), core_side(whole.height));
}

std::vector<std::optional<Point>> shadow_directions(const Mosaics &mosaics, const Grid &grid,
                                                    std::optional<double> stated) {
    std::vector<std::optional<Point>> directions;
    for (std::size_t index = 0; index < mosaics.size(); ++index) {
        std::optional<double> azimuth = stated;
        for (const auto &reader : mosaics.scenes_of(index))
            azimuth = azimuth ? azimuth : reader->scene().sun_azimuth;
        directions.push_back(azimuth ? std::optional(pixels_per_metre(grid, *azimuth + 180)) : std::nullopt);
    }
    return directions;
}

/// What the log says of a date, over all blocks.
struct Tally {
    std::array<double, 3> pixels{}; ///< Clear, cloud, shadow.
    std::vector<std::string> findings{};
    bool overcast = false;

    void add(const ScreenedDate &date, const Plane<Sky> &sky) {
        for (std::size_t code = 0; code < pixels.size(); ++code)
            pixels.at(code) +=
                static_cast<double>(std::count(sky.begin(), sky.end(), static_cast<Sky>(code)));
        overcast = overcast || date.overcast;
        findings.push_back(concat(
            "HOT threshold ", fixed(date.hot_threshold, 4),
            date.shadow_shift > 0 ? concat(" and shadows at ", fixed(date.shadow_shift, 0), " m") : ""));
    }
    double seen() const { return pixels[0] + pixels[1] + pixels[2]; }
    std::string percent(Sky sky) const {
        return fixed(100 * pixels.at(static_cast<std::size_t>(sky)) / seen(), 1);
    }
};

void report(const Timeline &timeline, const std::vector<Tally> &tallies,
            const std::vector<std::optional<Point>> &directions, Feedback &feedback) {
    std::vector<std::string> overcast;
    std::vector<std::string> sunless;
    for (std::size_t index = 0; index < tallies.size(); ++index) {
        const Tally &tally = tallies[index];
        const std::string date = timeline.stamps()[index].description();
        feedback.info(tally.seen() == 0 ? date + ": no data."
                                        : concat(date, ": ", tally.percent(Sky::Cloud), " % cloud, ",
                                                 tally.percent(Sky::Shadow), " % shadow; ",
                                                 abridge(tally.findings, 3), "."));
        if (tally.overcast)
            overcast.push_back(date);
        if (!directions[index])
            sunless.push_back(date);
    }
    if (2 * overcast.size() > tallies.size())
        feedback.warn(
            "Most dates are all cloud, so there is little clear land to compare with. Add clearer dates.");
    if (!overcast.empty())
        feedback.warn(concat(
            "All cloud or haze, at least in one block, and so masked by comparison with other dates alone: ",
            abridge(overcast), "."));
    if (!sunless.empty())
        feedback.warn(concat(
            "The sun's azimuth is unknown, as it is for mosaics, so clouds were not matched to shadows in ",
            abridge(sunless, 3), ". For single scenes, set SUN_AZIMUTH."));
}

} // namespace

void write_sti_acss(const Study &study, const StiAcssRequest &request, const std::string &path, Job &job) {
    const Imagery &imagery = *study.imagery;
    const Grid &grid = imagery.grid();
    const std::size_t dates = imagery.size();
    if (dates < fewest_dates)
        throw Error("STI-ACSS compares dates with each other and needs at least ", fewest_dates,
                    ", but there are too few: ", dates_on_hand(imagery.periods()),
                    ". Widen the period, or use hotmask.");
    if (dates < advised_dates)
        job.warn(
            concat("With only ", dates,
                   " dates, places that are seldom clear will be screened poorly. 20 or more are best."));

    const MaskPtr water = open_mask(request.water, grid, job);
    const int cell_side =
        std::clamp(static_cast<int>(std::lround(cell_metres / Ground(grid).pixel_size().x)), 1, largest_cell);
    const int largest = request.block_cells * std::min(cell_side, 3);
    const int margin = largest / 8;
    std::vector<Window> cores = cores_of(grid.window(), largest, margin);
    std::erase_if(cores, [&](const Window &core) { return (core & study.region).empty(); });
    const std::size_t runs = (dates + longest_run - 1) / longest_run;
    if (cores.size() * runs > 1)
        job.info(
            concat("Screening ", counted(cores.size(), "block"), " in ", counted(runs, "run"), " of dates."));

    RasterWriter writer(job, path, study.delivered_grid(),
                        stack_layout({path, PixelType::Byte, Legend::of_clouds(), 0}, imagery));
    std::vector<Tally> tallies(dates);
    std::vector<std::optional<Point>> directions;
    std::size_t left = cores.size() * runs;
    for (const Window &core : cores) {
        directions = shadow_directions(*study.mosaics, grid.part(core), request.sun_azimuth);
        for (std::size_t run = 0; run < runs; ++run) {
            const Pipeline::Portion portion(job.pipeline(), 1.0 / static_cast<double>(left--));
            StiAcssBlock block{imagery,   water, core.grown(margin, margin) & grid.window(),
                               cell_side, {},    directions};
            for (std::size_t index = run; index < dates; index += runs)
                block.indices.push_back(index);
            screen_block(block, request.options, job.pipeline(), [&](const ScreenedDate &date) {
                Plane<Sky> sky = date.sky.reframed(core & study.region);
                tallies[date.index].add(date, sky);
                sky.shift(-study.region.x, -study.region.y);
                writer.write(static_cast<int>(date.index) + 1,
                             sky.transformed([](Sky code) { return static_cast<std::int16_t>(code); }));
            });
        }
    }
    writer.close();
    report(imagery, tallies, directions, job);
}

} // namespace canopy
