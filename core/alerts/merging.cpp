#include "core/alerts/merging.h"

#include "core/output/map_summary.h"
#include "core/output/raster_writer.h"
#include "core/output/vector_writer.h"
#include "core/raster/ground.h"
#include "core/raster/stored_format.h"
#include "core/support/date_text.h"

#include <bit>
#include <set>

namespace canopy {
namespace {

/// What a positive value says.
struct Alert {
    std::optional<Period> period;
    bool confirmed = true;
};

struct Layer {
    std::string name;
    unsigned bit;
    std::function<Plane<double>(const Window &)> read;
    std::function<Alert(double)> decode;
};

Alert gfw_alert(double value) {
    return {Period::of(*alert_day(AlertCoding::Gfw, value)), value >= 30'000};
}

Layer own_layer(const ClassMap &map) {
    const auto first_month = find_period(lookup(map.file()->metadata(), stored_format::first_month_key));
    const auto read = [&map](const Window &tile) {
        return map.read(tile).transformed([&](double value) { return map.in_common_codes(value); });
    };
    return {"Canopy", 1, read, [&map, first_month](double value) -> Alert {
                if (alert_day(AlertCoding::Gfw, value))
                    return gfw_alert(value);
                return {period_of_code(value, first_month), map.is_confirmed(value)};
            }};
}

Layer other_layer(const AlertSystem &system, unsigned bit, const Grid &grid, Job &job) {
    const TileSet tiles(system.tiles, grid, job);
    const auto read = [tiles](const Window &tile) { return tiles.read(tile); };
    if (system.epoch)
        return {
            system.name, bit, read, [epoch = *system.epoch, name = tiles.name()](double days) -> Alert {
                if (days >= 10'000)
                    throw Error(
                        name, " holds ", days,
                        ", which is too many days. Leave GLAD_EPOCH out for Global Forest Watch's coding.");
                return {Period::of(epoch + static_cast<int>(days))};
            }};
    const AlertCoding coding = system.coding == AlertCoding::Auto
                                   ? find_alert_coding(tiles, grid, system.coding_parameter, job.pipeline())
                                   : system.coding;
    const char *coding_name = alert_coding_names().at(static_cast<std::size_t>(coding));
    job.info(concat("The alerts in ", tiles.name(), " are coded as: ", coding_name, "."));
    const bool holds_days = tiles.band().integer || tiles.band().bytes > 4;
    return {system.name, bit, read,
            [coding, coding_name, holds_days, name = tiles.name()](double value) -> Alert {
                const auto year = alert_year(coding, value);
                if (!year)
                    throw Error(name, " holds ", exact(value), ", which is no alert in the coding ",
                                coding_name, ".");
                if (coding == AlertCoding::Gfw)
                    return gfw_alert(value);
                if (coding == AlertCoding::Radd)
                    return {Period::of(*alert_day(coding, value))};
                if (const auto day = period_of_code(value, std::nullopt);
                    coding == AlertCoding::Date && holds_days && day)
                    return {day};
                // A file of single-precision floats holds the month of YYYYMMDD, but not always its day.
                if (coding == AlertCoding::Date)
                    return {Period::of(Month(*year, static_cast<int>(value) / 100 % 100))};
                return {coding == AlertCoding::Year ? std::optional(Period::of_year(*year)) : std::nullopt};
            }};
}

Legend legend_of(const std::vector<Layer> &layers) {
    constexpr std::array<Colour, 16> colours{0,        0xffd23f, 0x4fd2ff, 0xf4402e, 0x9a7bff, 0xff8a1f,
                                             0x3f7fe0, 0xe845c8, 0xb9c6d0, 0xff7f8f, 0x2aa6a0, 0xc2185b,
                                             0x6a4fd0, 0xb85c00, 0x27509b, 0xffffff};
    std::vector<Legend::Entry> classes;
    for (unsigned code = 1; code < colours.size(); ++code) {
        std::vector<std::string> names;
        for (const Layer &layer : layers)
            if ((code & layer.bit) != 0)
                names.push_back(layer.name);
        if (std::ssize(names) == std::popcount(code))
            classes.push_back({static_cast<double>(code), colours.at(code),
                               join(names, " + ") + (names.size() == 1 ? " only" : "")});
    }
    return Legend::of_map(classes);
}

struct Merged {
    Plane<std::int16_t> systems;
    Plane<std::int32_t> dates;
    std::set<Period> periods{};
    std::set<std::string> undated{};

    void add(const Layer &layer, const MergeRequest &request) {
        const Plane<double> values = layer.read(systems.window());
        std::map<double, Alert> decoded;
        for (std::size_t i = 0; i < values.size(); ++i) {
            if (layer.bit == 1 && !(values[i] >= 0))
                systems[i] = std::isnan(values[i]) ? map_code::never_seen : map_code::not_forest;
            if (!(values[i] > 0))
                continue;
            if (!decoded.contains(values[i]))
                decoded[values[i]] = layer.decode(values[i]);
            const auto &[period, confirmed] = decoded[values[i]];
            if ((request.confirmed_only && !confirmed) || (period && !request.period.overlaps(*period)))
                continue;
            systems[i] = static_cast<std::int16_t>(std::max<std::int16_t>(systems[i], 0) + layer.bit);
            if (!period) {
                undated.insert(layer.name);
                continue;
            }
            periods.insert(*period);
            dates[i] = dates[i] < 0 ? period->first.number() : std::min(dates[i], period->first.number());
        }
    }
};

} // namespace

void merge_alerts(const MergeRequest &request, const MergeOutputs &outputs, Job &job) {
    request.period.check_order();
    const ClassMap map(request.map);
    const Grid &grid = map.grid();
    std::vector<Layer> layers{own_layer(map)};
    for (std::size_t i = 0; i < request.systems.size(); ++i)
        if (!request.systems.at(i).tiles.empty())
            layers.push_back(other_layer(request.systems.at(i), 2U << i, grid, job));
    if (layers.size() == 1)
        throw Error("Give at least one of GLAD, RADD and GFW.");
    const auto merge = [&](const Window &tile) {
        Merged merged{Plane<std::int16_t>(tile), Plane<std::int32_t>(tile, map_code::never_seen)};
        for (const Layer &layer : layers)
            merged.add(layer, request);
        return merged;
    };

    const Legend legend = legend_of(layers);
    const Ground ground(grid);
    RasterWriter systems(job, outputs.systems, grid,
                         RasterLayout::class_map("Systems with an alert", legend));
    MapSummary summary(grid.window());
    Merged all;
    job.pipeline().run_tiles(
        grid.window(), outputs.date.empty() ? 1 : 0.5, [&](const Window &tile, Task &) -> Pipeline::Finish {
            Merged merged = merge(tile);
            const MapSummary part(grid.window(), merged.systems, ground.pixel_areas(tile));
            return [&, part, merged = std::move(merged)] {
                systems.write(1, merged.systems);
                summary.add(part);
                all.periods.insert(merged.periods.begin(), merged.periods.end());
                all.undated.insert(merged.undated.begin(), merged.undated.end());
            };
        });
    systems.close();
    if (summary.disturbed_hectares() == 0)
        job.warn("No system has an alert on the map. Check START, END and CONFIRMED_ONLY.");
    if (!all.undated.empty())
        job.warn(concat("These alerts have no dates, so all of them count: ",
                        abridge({all.undated.begin(), all.undated.end()}), "."));

    // The dates take a second pass, as their legend needs their range.
    if (!outputs.date.empty()) {
        if (all.periods.empty())
            all.periods.insert(Period::of(gfw_epoch()));
        RasterWriter dates(
            job, outputs.date, grid,
            RasterLayout::dates("Date of the earliest alert", {all.periods.begin(), all.periods.end()}));
        job.pipeline().run_tiles(grid.window(), 1, [&](const Window &tile, Task &) -> Pipeline::Finish {
            return [&dates, earliest = merge(tile).dates] { dates.write(1, earliest); };
        });
        dates.close();
    }

    using Type = Column::Type;
    VectorWriter totals(
        job.outputs(), outputs.totals,
        {"totals", {{"code", Type::Integer}, {"systems", Type::Text}, {"area_ha", Type::Real}}});
    for (const Legend::Entry &entry : legend.entries) {
        if (const int code = static_cast<int>(entry.value); code > 0) {
            totals.add_row({{"code", concat(code)},
                            {"systems", entry.label},
                            {"area_ha", exact(summary.hectares(code))}});
            job.info(concat(entry.label, ": ", fixed(summary.hectares(code), 2), " ha."));
        }
    }
    totals.close();
}

} // namespace canopy
