#include "core/change/self_reference.h"

#include "core/focal/disc_median.h"
#include "core/raster/ground.h"
#include "core/support/text.h"

namespace canopy {
namespace {

class SelfReferenced final : public Series {
public:
    SelfReferenced(SeriesPtr index, Disc disc, Openings openings, MaskPtr forest)
        : Series(*index), index_(std::move(index)), disc_(std::move(disc)), openings_(openings),
          forest_(std::move(forest)) {}

    Plane<float> read(std::size_t index, const Window &window) const override {
        Plane<float> values = index_->read(index, disc_.frame(window));
        if (forest_)
            blank_outside(values, forest_->read(values.window()));
        return against_median(values, disc_, Flags(window, 1), openings_);
    }

private:
    SeriesPtr index_;
    Disc disc_;
    Openings openings_;
    MaskPtr forest_;
};

} // namespace

Disc reference_disc(double metres, const Grid &grid, Feedback &feedback) {
    Disc disc = Disc::on_ground(metres, Ground(grid).pixel_size());
    feedback.info(concat("The radius of ", metres, " m is ", disc.radius_x(), " pixels across and ",
                         disc.radius_y(), " down."));
    return disc;
}

Plane<float> against_median(const Plane<float> &values, const Disc &disc, const Flags &wanted,
                            Openings openings) {
    Plane<float> result = disc_median(values, disc, wanted);
    const Window &window = result.window();
    const float sign = openings == Openings::Higher ? 1 : -1;
    for (int y = window.y; y < window.bottom(); ++y) {
        float *medians = &result(window.x, y);
        std::transform(medians, medians + window.width, &values(window.x, y), medians,
                       [sign](float median, float value) {
                           // NaN fails both comparisons and so stays.
                           const float excess = sign * (value - median);
                           return excess <= 0 ? 0 : excess > 1 ? 1 : excess;
                       });
    }
    return result;
}

SeriesPtr self_reference(SeriesPtr index, const Disc &disc, Openings openings, MaskPtr forest) {
    return std::make_shared<SelfReferenced>(std::move(index), disc, openings, std::move(forest));
}

} // namespace canopy
