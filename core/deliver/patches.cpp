#include "core/deliver/patches.h"

#include "core/deliver/patch_finder.h"
#include "core/focal/connect.h"
#include "core/output/vector_writer.h"
#include "core/raster/class_map.h"
#include "core/raster/ground.h"
#include "core/raster/stored_format.h"
#include "core/raster/zones.h"
#include "core/support/date_text.h"
#include "core/support/labels.h"

namespace canopy {
namespace {

using Type = Column::Type;

std::vector<Run> find_runs(const PatchRequest &request, const ClassMap &map, const ClassMap &times,
                           const Zones &zones, Job &job) {
    const ClassSet wanted = ClassSet::of_codes(request.classes, "CLASSES");
    const Ground ground(map.grid());
    const std::vector<Window> tiles = map.reading_tiles();
    std::vector<Run> runs;
    job.pipeline().run(tiles.size(), 0.5, [&](Task &task) -> Pipeline::Finish {
        const Window &tile = tiles[task.index()];
        const Flags disturbed =
            flag_where(map.read(tile), [&](float value) { return wanted.contains(value); });
        if (!any(disturbed))
            return {};
        const Plane<double> time = times.file()->read_exactly(1, tile);
        const Plane<std::int32_t> zone = zones.read(tile);
        const AreaField areas = ground.area_field(tile);
        std::vector<Run> found;
        for_each_pixel(tile, [&](int x, int y) {
            if (disturbed(x, y) == 0)
                return;
            if (found.empty() || found.back().y != y || found.back().end() != x ||
                found.back().zone != zone(x, y))
                found.push_back({y, x, 0, zone(x, y), 0, NAN, NAN});
            Run &run = found.back();
            ++run.length;
            run.area += areas.at(x, y);
            run.first = std::fmin(run.first, time(x, y));
            run.last = std::fmax(run.last, time(x, y));
        });
        return [&runs, found = std::move(found)] { runs.insert(runs.end(), found.begin(), found.end()); };
    });
    std::sort(runs.begin(), runs.end(),
              [](const Run &a, const Run &b) { return std::tie(a.y, a.x) < std::tie(b.y, b.x); });
    return runs;
}

/// A value as a month, year or day, if it is one.
std::string date_of(double value, const std::optional<Period> &first_month) {
    if (!(value >= 1 && value < 1e8))
        return "";
    const auto number = static_cast<int>(value);
    if (first_month)
        return (first_month->first.month() + (number - 1)).iso();
    const auto period = number < 10'000       ? find_band_period(concat(number))
                        : number > 10'000'000 ? find_period(concat(number))
                                              : std::nullopt;
    return period ? period->iso() : "";
}

struct Patch {
    std::map<std::int32_t, double> hectares_by_zone;
    std::int32_t zone = Zones::none;
    double hectares = 0;
    std::size_t pixels = 0;
    double first = NAN;
    double last = NAN;
    Point inside{}; ///< A pixel of the patch near its middle, to navigate to.

    Patch(const std::vector<Run> &runs, const Grid &grid) {
        for (const Run &run : runs) {
            hectares_by_zone[run.zone] += run.area / square_metres_per_hectare;
            hectares += run.area / square_metres_per_hectare;
            pixels += run.length;
            first = std::fmin(first, run.first);
            last = std::fmax(last, run.last);
        }
        zone = std::max_element(hectares_by_zone.begin(), hectares_by_zone.end(),
                                [](const auto &a, const auto &b) { return a.second < b.second; })
                   ->first;
        const Run &middle = runs[runs.size() / 2];
        inside = grid.to_map({middle.x + middle.length / 2.0, middle.y + 0.5});
    }
};

void write_totals(const std::map<std::int32_t, PatchTotals> &totals, const Zones &zones,
                  const std::string &path, Job &job) {
    VectorWriter table(
        job.outputs(), path,
        {"totals", {{"zone", Type::Text}, {"patches", Type::Integer}, {"area_ha", Type::Real}}});
    for (const auto &[zone, total] : totals)
        table.add_row({{"zone", zones.given() ? zones.name_of(zone) : "All"},
                       {"patches", fixed(total.count, 0)},
                       {"area_ha", exact(total.hectares)}});
    table.close();
}

} // namespace

PatchTotals write_patches(const PatchRequest &request, const std::string &polygons_path,
                          const std::string &totals_path, Job &job) {
    const ClassMap map(request.map);
    const Grid &grid = map.grid();
    const ClassMap times(request.dates.value_or(request.map));
    if (times.grid() != grid)
        throw Error(times.path(), " is not on the same grid as ", map.path(), ".");
    const auto first_month = find_period(lookup(times.file()->metadata(), stored_format::first_month_key));
    const Zones zones(request.zones, request.zone_field, grid, job);
    const std::vector<std::vector<Run>> patches =
        connect(find_runs(request, map, times, zones, job), request.diagonals);

    VectorWriter writer(job.outputs(), polygons_path,
                        {"patches",
                         {{"id", Type::Integer},
                          {"first_date", Type::Text},
                          {"last_date", Type::Text},
                          {"area_ha", Type::Real},
                          {"pixels", Type::Integer},
                          {"first_value", Type::Real},
                          {"zone", Type::Text},
                          {"longitude", Type::Real},
                          {"latitude", Type::Real}},
                         Shape::MultiPolygon,
                         grid.crs()});
    const Reprojection &to_degrees = Reprojection::between(grid.crs(), Crs::wgs84());
    std::map<std::int32_t, PatchTotals> by_zone;
    PatchTotals all;
    job.pipeline().run(patches.size(), 1, [&](Task &task) -> Pipeline::Finish {
        Patch patch(patches[task.index()], grid);
        // Allows for UTM's scale, so that 0.09 ha is one pixel of 30 m anywhere in the zone.
        if (patch.hectares * 1.003 < request.min_area)
            return {};
        to_degrees.apply({&patch.inside, 1});
        return [&, patch, wkb = polygons_path.empty() ? "" : outline_of(patches[task.index()], grid)] {
            all = {all.count + 1, all.hectares + patch.hectares};
            ++by_zone[patch.zone].count;
            for (const auto &[zone, hectares] : patch.hectares_by_zone)
                by_zone[zone].hectares += hectares;
            writer.add_wkb(wkb, {{"id", fixed(all.count, 0)},
                                 {"first_date", date_of(patch.first, first_month)},
                                 {"last_date", date_of(patch.last, first_month)},
                                 {"area_ha", exact(patch.hectares)},
                                 {"pixels", concat(patch.pixels)},
                                 {"first_value", std::isnan(patch.first) ? "" : exact(patch.first)},
                                 {"zone", zones.given() ? zones.name_of(patch.zone) : ""},
                                 {"longitude", exact(patch.inside.x)},
                                 {"latitude", exact(patch.inside.y)}});
        };
    });
    writer.close();
    write_totals(by_zone, zones, totals_path, job);
    job.info(concat("Found ", fixed(all.count, 0), " patches with ", fixed(all.hectares, 2),
                    " ha, and left out ", patches.size() - static_cast<std::size_t>(all.count),
                    " smaller ones."));
    return all;
}

} // namespace canopy
