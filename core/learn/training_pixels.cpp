#include "core/learn/training_pixels.h"

#include "core/raster/polygon_mask.h"
#include "core/support/random.h"
#include "core/survey/sample_points.h"

#include <set>

namespace canopy {
namespace {

constexpr int group_side = 256;

using PixelsByRow = std::vector<std::vector<Window>>;

PixelsByRow pixels_of_polygons(const TrainingSamples &samples, const Grid &grid, int seed,
                               Pipeline &pipeline) {
    const TableSource &source = samples.source;
    if (!source.crs)
        throw Error(source.name, " has no coordinate reference system (CRS). Assign it one.");
    Polygons polygons{source.name, *source.crs, {}};
    std::vector<std::size_t> rows;
    for (std::size_t row = 0; row < source.polygons.size(); ++row) {
        if (!source.polygons[row].empty()) {
            polygons.wkb.push_back(source.polygons[row]);
            rows.push_back(row);
        }
    }
    const NumberedPolygons draw = rasterise(polygons, grid);
    // Each polygon keeps the pixels with the lowest random keys.
    std::vector<std::map<std::uint64_t, Window>> chosen(source.polygons.size());
    pipeline.run_tiles(grid.window(), 0.1, [&](const Window &tile, Task &) -> Pipeline::Finish {
        return [&, numbers = draw(tile)] {
            for_each_pixel(numbers.window(), [&](int x, int y) {
                if (numbers(x, y) == 0)
                    return;
                auto &pixels = chosen[rows[numbers(x, y) - 1]];
                pixels[hash(seed, x, y)] = {x, y, 1, 1};
                if (std::ssize(pixels) > samples.pixels_per_polygon)
                    pixels.erase(std::prev(pixels.end()));
            });
        };
    });
    PixelsByRow pixels(chosen.size());
    for (std::size_t row = 0; row < chosen.size(); ++row)
        for (const auto &[key, pixel] : chosen[row])
            pixels[row].push_back(pixel);
    return pixels;
}

} // namespace

std::vector<std::vector<TrainingPixel>> find_training_pixels(const TrainingSamples &samples,
                                                             const Table &table, const Grid &grid, int seed,
                                                             Pipeline &pipeline) {
    const std::vector<Window> centres = SamplePoints(samples.source, table).pixels_on(grid);
    PixelsByRow pixels = samples.source.polygons.empty() ? PixelsByRow(centres.size())
                                                         : pixels_of_polygons(samples, grid, seed, pipeline);
    const ClassSet positives(samples.positive_values, "The positive labels");
    std::map<std::pair<int, int>, std::vector<TrainingPixel>> groups;
    std::array<std::set<std::string, LabelOrder>, 2> labels;
    std::vector<std::string> unused;
    for (std::size_t row = 0; row < table.rows().size(); ++row) {
        // A polygon too small to cover any pixel's centre counts as a point.
        if (pixels[row].empty() && !centres[row].empty())
            pixels[row].push_back(centres[row]);
        const std::string key = label_key(table.rows()[row].text(samples.field));
        if (key.empty() || pixels[row].empty()) {
            unused.push_back(table.rows()[row].place());
            continue;
        }
        const bool positive = positives.contains_key(key);
        labels.at(positive ? 1 : 0).insert(key);
        for (const Window &pixel : pixels[row])
            groups[{pixel.y / group_side, pixel.x / group_side}].push_back({pixel.x, pixel.y, row, positive});
    }
    if (groups.empty())
        throw Error("No labelled sample of ", table.name(), " lies within the imagery.");
    if (!unused.empty())
        pipeline.feedback().warn(concat("Left out of ", table.name(),
                                        ", with no label or outside the imagery: ", abridge(unused), "."));
    const auto listed = [&](std::size_t side) {
        return labels.at(side).empty() ? "none" : abridge({labels.at(side).begin(), labels.at(side).end()});
    };
    const std::string reading =
        concat("Labels taken as positive: ", listed(1), ". As negative: ", listed(0), ".");
    if (labels[0].empty() || labels[1].empty())
        throw Error(table.name(), " has samples of one class only, but training needs both. ", reading,
                    " Positive are: ", samples.positive_values, ".");
    pipeline.feedback().info(reading);

    std::vector<std::vector<TrainingPixel>> result;
    result.reserve(groups.size());
    for (auto &[place, group] : groups)
        result.push_back(std::move(group));
    return result;
}

Window window_around(const std::vector<TrainingPixel> &pixels) {
    Window around;
    for (const TrainingPixel &pixel : pixels)
        around = around | Window{pixel.x, pixel.y, 1, 1};
    return around;
}

} // namespace canopy
