#include "core/survey/sample_points.h"

#include "core/support/error.h"

namespace canopy {

SamplePoints::SamplePoints(const TableSource &source, const Table &table)
    : points_(source.points), crs_(source.crs) {
    if (!points_.empty())
        return;
    for (const auto &[east, north] : {std::pair{"longitude", "latitude"}, {"lon", "lat"}, {"x", "y"}}) {
        if (!table.has(east) || !table.has(north))
            continue;
        crs_ = std::string_view(east) == "x" ? std::nullopt : std::optional(Crs::wgs84());
        for (const Table::Row &row : table.rows())
            points_.push_back({row.number(east).value_or(NAN), row.number(north).value_or(NAN)});
        return;
    }
    throw Error(table.name(), " does not say where its samples lie. It needs points, or the columns "
                              "longitude and latitude, or x and y.");
}

std::vector<Window> SamplePoints::pixels_on(const Grid &grid) const {
    std::vector<Point> points = points_;
    if (crs_)
        Reprojection::between(*crs_, grid.crs()).apply(points);
    std::vector<Window> pixels;
    for (const Point &point : points) {
        const Point at = grid.to_pixel(point);
        const bool inside = at.x >= 0 && at.x < grid.width() && at.y >= 0 && at.y < grid.height();
        pixels.push_back(inside ? Window{static_cast<int>(at.x), static_cast<int>(at.y), 1, 1} : Window{});
    }
    return pixels;
}

std::vector<Plane<double>> read_around(const RasterFile &map, const std::vector<Window> &pixels, int reach,
                                       Pipeline &pipeline) {
    const Window block = map.block();
    std::map<std::pair<int, int>, std::vector<std::size_t>> by_block;
    for (std::size_t i = 0; i < pixels.size(); ++i)
        if (!pixels[i].empty())
            by_block[{pixels[i].y / std::min(block.height, 256), pixels[i].x / block.width}].push_back(i);
    const std::vector<std::pair<std::pair<int, int>, std::vector<std::size_t>>> groups(by_block.begin(),
                                                                                       by_block.end());

    std::vector<Plane<double>> planes(pixels.size());
    pipeline.run(groups.size(), 0.4, [&](Task &task) -> Pipeline::Finish {
        Window around;
        for (const std::size_t i : groups[task.index()].second)
            around = around | pixels[i].grown(reach, reach);
        const Plane<double> values = map.read_exactly(1, around & map.grid().window());
        for (const std::size_t i : groups[task.index()].second)
            planes[i] = values.reframed(pixels[i].grown(reach, reach), no_value);
        return {};
    });
    return planes;
}

} // namespace canopy
