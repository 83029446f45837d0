#include "core/forest/forest_mask.h"

#include "core/forest/tile_set.h"
#include "core/output/raster_writer.h"
#include "core/raster/ground.h"
#include "core/support/error.h"

#include <climits>
#include <set>

namespace canopy {
namespace {

/// In order of weight: the lowest verdict of the layers stands.
enum class Verdict : std::uint8_t { NotForest, Unknown, Forest };

Verdict forest_if(bool forest) {
    return forest ? Verdict::Forest : Verdict::NotForest;
}

struct Criterion {
    std::string name;
    std::function<Plane<Verdict>(const Window &)> judge;
    std::string why_unknown;
};

/// A map of what is there. Where it has no value, it does not know.
template <class Test>
Criterion of_state(const TileSet &layer, Test test) {
    const auto &nodata = layer.band().nodata;
    return {layer.name(),
            [layer, test](const Window &window) {
                return layer.read(window).transformed(
                    [&](double value) { return std::isnan(value) ? Verdict::Unknown : test(value); });
            },
            nodata ? concat("lie outside it or hold its no-data value, ", *nodata)
                   : "lie outside it or have no value"};
}

/// A map of loss. These tag "no loss" as no-data, so only what lies outside is unknown.
template <class YearOf>
Criterion of_loss(const TileSet &layer, std::optional<int> last_year, YearOf year_of) {
    return {layer.name(),
            [=](const Window &window) {
                const Plane<double> values = layer.read(window);
                Plane<Verdict> verdicts = layer.coverage(window).transformed(
                    [](std::uint8_t covered) { return covered != 0 ? Verdict::Forest : Verdict::Unknown; });
                for (std::size_t i = 0; i < values.size(); ++i)
                    if (std::abs(values[i]) > 0)
                        verdicts[i] = forest_if(year_of(values[i]) > last_year.value_or(INT_MAX));
                return verdicts;
            },
            "lie outside it"};
}

Grid grid_for(const ForestRecipe &recipe) {
    if (recipe.grid)
        return RasterFile(*recipe.grid).grid();
    if (const auto *raster = recipe.baseline ? std::get_if<RasterSource>(&*recipe.baseline) : nullptr)
        return RasterFile(*raster).grid();
    for (const auto *tiles : {&recipe.land_cover, &recipe.height, &recipe.loss_year, &recipe.alerts}) {
        if (tiles->empty())
            continue;
        const Grid first = RasterFile(tiles->front()).grid();
        Window all;
        for (const RasterSource &tile : *tiles)
            all = all | first.window_around(RasterFile(tile).grid());
        return first.part(all);
    }
    throw Error("Polygons have no pixels. Give a raster as GRID, such as one of your scenes.");
}

Criterion of_alerts(const ForestRecipe &recipe, const Grid &grid, Job &job) {
    const TileSet layer(recipe.alerts, grid, job);
    const AlertCoding coding = recipe.alert_coding == AlertCoding::Auto
                                   ? find_alert_coding(layer, grid, "ALERT_CODING", job.pipeline())
                                   : recipe.alert_coding;
    const char *coding_name = alert_coding_names().at(static_cast<std::size_t>(coding));
    job.info(concat("The alerts in ", layer.name(), " are coded as: ", coding_name,
                    coding == AlertCoding::Flag ? ", so all count." : "."));
    return of_loss(layer, recipe.year, [coding, coding_name, name = layer.name()](double value) {
        if (const auto year = alert_year(coding, value))
            return *year;
        throw Error(name, " holds ", exact(value), ", which is no alert in the coding ", coding_name, ".");
    });
}

Criterion of_loss_year(const TileSet &layer, std::optional<int> last_year) {
    return of_loss(layer, last_year, [name = layer.name()](double value) {
        if (const auto year = alert_year(AlertCoding::Year, value > 0 && value < 100 ? value + 2000 : value))
            return *year;
        throw Error(name, " holds ", exact(value),
                    ", which is no year of loss: 1 is 2001, and 0 is no loss. Is its no-data value tagged?");
    });
}

std::set<double> parse_classes(const std::string &text) {
    std::set<double> classes;
    for (const std::string &item : split(text, ",; ")) {
        const auto code = parse_integer(item);
        if (!code)
            throw Error("FOREST_CLASSES: \"", item, "\" is not a whole number.");
        classes.insert(*code);
    }
    return classes;
}

Criterion of_baseline(const MaskSource &source, const Grid &grid, Job &job) {
    if (const auto *raster = std::get_if<RasterSource>(&source))
        return of_state(TileSet({*raster}, grid, job), [](double value) { return forest_if(value != 0); });
    return {std::get<Polygons>(source).name,
            [mask = open_mask(source, grid, job)](const Window &window) {
                return mask->read(window).transformed(
                    [](std::uint8_t inside) { return forest_if(inside != 0); });
            },
            ""};
}

/// GLAD's map codes water as 101, snow as 102 and no data as 103.
Verdict judge_height(double metres, double least) {
    return metres == 101 || metres == 102 ? Verdict::NotForest
           : metres == 103                ? Verdict::Unknown
                                          : forest_if(metres >= least);
}

std::vector<Criterion> criteria_of(const ForestRecipe &recipe, const Grid &grid, Job &job) {
    std::vector<Criterion> criteria;
    if (recipe.baseline)
        criteria.push_back(of_baseline(*recipe.baseline, grid, job));
    if (!recipe.loss_year.empty())
        criteria.push_back(of_loss_year(TileSet(recipe.loss_year, grid, job), recipe.year));
    if (!recipe.alerts.empty())
        criteria.push_back(of_alerts(recipe, grid, job));
    if (!recipe.land_cover.empty())
        criteria.push_back(of_state(TileSet(recipe.land_cover, grid, job),
                                    [classes = parse_classes(recipe.forest_classes)](double code) {
                                        return forest_if(classes.contains(code));
                                    }));
    if (!recipe.height.empty())
        criteria.push_back(
            of_state(TileSet(recipe.height, grid, job),
                     [least = recipe.min_height](double metres) { return judge_height(metres, least); }));
    return criteria;
}

/// What one criterion did, over a tile or the whole grid.
struct Tally {
    double removed = 0; ///< Square metres that no earlier criterion had ruled out.
    std::size_t unknown = 0;
};

Tally apply(const Criterion &criterion, const Plane<double> &areas, Plane<Verdict> &verdicts) {
    const Plane<Verdict> own = criterion.judge(verdicts.window());
    Tally tally;
    for (std::size_t i = 0; i < verdicts.size(); ++i) {
        tally.removed += own[i] == Verdict::NotForest && verdicts[i] != Verdict::NotForest ? areas[i] : 0;
        tally.unknown += own[i] == Verdict::Unknown ? 1 : 0;
        verdicts[i] = std::min(verdicts[i], own[i]);
    }
    return tally;
}

} // namespace

double write_forest_mask(const ForestRecipe &recipe, const std::string &path, Job &job) {
    if (!recipe.baseline && recipe.loss_year.empty() && recipe.alerts.empty() && recipe.land_cover.empty() &&
        recipe.height.empty())
        throw Error("Give at least one of BASELINE, LOSS_YEAR, ALERTS, LAND_COVER and HEIGHT.");
    const Grid whole = grid_for(recipe);
    const Grid grid = whole.part(whole.region(recipe.extent));
    const std::vector<Criterion> criteria = criteria_of(recipe, grid, job);
    const Ground ground(grid);
    RasterWriter writer(job, path, grid, RasterLayout::forest());

    std::vector<Tally> totals(criteria.size());
    double forest_area = 0;
    job.pipeline().run_tiles(grid.window(), 1, [&](const Window &tile, Task &) -> Pipeline::Finish {
        const Plane<double> areas = ground.pixel_areas(tile);
        Plane<Verdict> verdicts(tile, Verdict::Forest);
        std::vector<Tally> tallies;
        tallies.reserve(criteria.size());
        for (const Criterion &criterion : criteria)
            tallies.push_back(apply(criterion, areas, verdicts));
        double area = 0;
        for (std::size_t i = 0; i < verdicts.size(); ++i)
            area += verdicts[i] == Verdict::Forest ? areas[i] : 0;
        return [&, area, tallies = std::move(tallies), verdicts = std::move(verdicts)] {
            writer.write(1, verdicts.transformed([](Verdict verdict) {
                return verdict == Verdict::Unknown ? no_value : verdict == Verdict::Forest ? 1.0F : 0.0F;
            }));
            forest_area += area;
            for (std::size_t i = 0; i < totals.size(); ++i)
                totals[i] = {totals[i].removed + tallies[i].removed, totals[i].unknown + tallies[i].unknown};
        };
    });
    writer.close();

    for (std::size_t i = 0; i < criteria.size(); ++i) {
        job.info(concat("Ruled out by ", criteria[i].name, ": ",
                        fixed(totals[i].removed / square_metres_per_hectare, 1), " ha."));
        if (totals[i].unknown > 0)
            job.warn(concat(criteria[i].name, " says nothing of ", totals[i].unknown, " of ",
                            grid.window().area(), " pixels, which ", criteria[i].why_unknown,
                            ". They are not forest in the mask."));
    }
    if (forest_area == 0)
        job.warn("No forest is left. The log says which layer ruled it out.");
    return forest_area / square_metres_per_hectare;
}

} // namespace canopy
