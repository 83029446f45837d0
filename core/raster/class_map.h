#pragma once

#include "core/raster/raster_file.h"
#include "core/support/feedback.h"
#include "core/support/period.h"

#include <bit>

namespace canopy {

/// A single-band raster of whole-number classes: one of Canopy's maps, or any other product's.
class ClassMap {
public:
    /// Beyond this, a raster is surely continuous.
    static constexpr std::size_t most_classes = 1500;

    /// Throws if it has several bands.
    explicit ClassMap(const RasterSource &source);

    const std::shared_ptr<const RasterFile> &file() const { return file_; }
    const std::string &path() const { return file_->path(); }
    const Grid &grid() const { return file_->grid(); }
    /// What the classes mean in words, where Canopy made the map.
    const std::map<int, std::string> &legend() const { return legend_; }
    std::string name_of(int code) const;

    Plane<float> read(const Window &window) const { return std::move(file_->read({1}, window).front()); }
    /// Throws unless `value` is a whole number that a float holds exactly.
    int code_of(float value) const;
    /// Throws if `count` classes are too many.
    void check_class_count(std::size_t count) const;

    /// Tiles whose corners lie on multiples of 256, shaped so that each block of the file is decoded once.
    std::vector<Window> reading_tiles() const;

    /// Says that `count` of `total` pixels or samples fall on no-data, and why. It is a warning where the
    /// file tags 0 or 1, which are more likely classes.
    void report_nodata(std::size_t count, std::size_t total, const std::string &things,
                       const std::string &consequence, Feedback &feedback) const;

private:
    std::shared_ptr<const RasterFile> file_;
    std::map<int, std::string> legend_;
};

/// Calls `visit(x, length, value)` for each run of equal values in part of a row. NaN equals NaN.
template <class Visit>
void for_each_run(const Plane<float> &plane, int left, int right, int y, Visit &&visit) {
    const float *row = &plane(left, y);
    const int width = right - left;
    const auto same = [row](int a, int b) {
        return std::bit_cast<std::uint32_t>(row[a]) == std::bit_cast<std::uint32_t>(row[b]);
    };
    // Runs are long, so they are crossed in strides that the compiler vectorises.
    constexpr int stride = 16;
    const auto stride_matches = [row](int first, int pixel) {
        std::uint32_t differences = 0;
#pragma GCC unroll 1
        for (int i = 0; i < stride; ++i)
            differences |=
                std::bit_cast<std::uint32_t>(row[first + i]) ^ std::bit_cast<std::uint32_t>(row[pixel]);
        return differences == 0;
    };
    for (int start = 0, end = 1; start < width; start = end++) {
        while (end + stride <= width && stride_matches(end, start))
            end += stride;
        while (end < width && same(end, start))
            ++end;
        visit(left + start, end - start, row[start]);
    }
}

/// A map's value as a month counted from `first_month`, a year or a day, if it is one.
std::optional<Period> period_of_code(double value, const std::optional<Period> &first_month);

} // namespace canopy
