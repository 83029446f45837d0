#include "core/raster/grid.h"

#include "core/support/error.h"

#include <cmath>

namespace canopy {
namespace {

/// In pixels. Files round their origins and pixel sizes, so quads of one mosaic never agree exactly.
constexpr double alignment_tolerance = 0.01;

double determinant(const Grid::Transform &t) {
    return t[1] * t[5] - t[2] * t[4];
}

int to_index(double coordinate) {
    constexpr double limit = 4.0 * Grid::largest_side;
    return static_cast<int>(std::clamp(coordinate, -limit, limit));
}

} // namespace

Grid::Grid(const Crs &crs, const Transform &transform, int width, int height)
    : crs_(crs), transform_(transform), width_(width), height_(height) {
    if (std::min(width, height) < 1 || std::max(width, height) > largest_side)
        throw Error("A grid of ", width, " by ", height, " pixels is outside the limits of 1 to ",
                    largest_side, " a side.");
    if (!std::isnormal(determinant(transform)) || !std::isfinite(transform[0] + transform[3]))
        throw Error("A grid's pixels have no size or no position.");
}

Point Grid::to_map(const Point &pixel) const {
    const Transform &t = transform_;
    return {t[0] + pixel.x * t[1] + pixel.y * t[2], t[3] + pixel.x * t[4] + pixel.y * t[5]};
}

Point Grid::to_pixel(const Point &map) const {
    const Transform &t = transform_;
    const double east = map.x - t[0];
    const double north = map.y - t[3];
    return {(east * t[5] - north * t[2]) / determinant(t), (north * t[1] - east * t[4]) / determinant(t)};
}

Grid Grid::part(const Window &window) const {
    const Point origin = to_map({static_cast<double>(window.x), static_cast<double>(window.y)});
    const Transform &t = transform_;
    return {crs_, {origin.x, t[1], t[2], origin.y, t[4], t[5]}, window.width, window.height};
}

std::vector<Point> Grid::outline(const Crs &crs) const {
    const int steps = crs == crs_ ? 1 : 8;
    const double width = width_;
    const double height = height_;
    const std::array<Point, 5> corners{{{0, 0}, {width, 0}, {width, height}, {0, height}, {0, 0}}};
    std::vector<Point> points;
    for (std::size_t side = 0; side < 4; ++side) {
        for (int step = 0; step < steps; ++step) {
            const double along = static_cast<double>(step) / steps;
            points.push_back(to_map({std::lerp(corners[side].x, corners[side + 1].x, along),
                                     std::lerp(corners[side].y, corners[side + 1].y, along)}));
        }
    }
    if (crs != crs_)
        Reprojection::between(crs_, crs).apply(points);
    std::erase_if(points, [](const Point &point) { return std::isnan(point.x); });
    return points;
}

Window Grid::window_around(const Grid &other) const {
    if (const auto aligned = aligned_window(other))
        return *aligned;
    const std::vector<Point> outline = other.outline(crs_);
    if (outline.empty())
        return {};
    Point low = to_pixel(outline.front());
    Point high = low;
    for (const Point &point : outline) {
        const Point pixel = to_pixel(point);
        low = {std::min(low.x, pixel.x), std::min(low.y, pixel.y)};
        high = {std::max(high.x, pixel.x), std::max(high.y, pixel.y)};
    }
    const int left = to_index(std::floor(low.x + alignment_tolerance));
    const int top = to_index(std::floor(low.y + alignment_tolerance));
    return {left, top, std::max(1, to_index(std::ceil(high.x - alignment_tolerance)) - left),
            std::max(1, to_index(std::ceil(high.y - alignment_tolerance)) - top)};
}

Window Grid::region(const std::optional<Extent> &extent) const {
    if (!extent)
        return window();
    const auto &[crs, low, high] = *extent;
    const Grid box(crs.value_or(crs_), {low.x, high.x - low.x, 0, high.y, 0, low.y - high.y}, 1, 1);
    const Window inside = window_around(box) & window();
    if (inside.empty())
        throw Error("EXTENT lies wholly outside the data, which is in \"", crs_.name(), "\".");
    return inside;
}

std::optional<Window> Grid::aligned_window(const Grid &other) const {
    if (other.crs_ != crs_)
        return std::nullopt;
    const Point origin = to_pixel(other.to_map({0, 0}));
    const Window window{to_index(std::round(origin.x)), to_index(std::round(origin.y)), other.width_,
                        other.height_};
    const auto coincides = [&](double column, double row) {
        const Point here = to_pixel(other.to_map({column, row}));
        return std::hypot(here.x - window.x - column, here.y - window.y - row) < alignment_tolerance;
    };
    if (coincides(0, 0) && coincides(other.width_, 0) && coincides(0, other.height_))
        return window;
    return std::nullopt;
}

} // namespace canopy
