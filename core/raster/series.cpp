#include "core/raster/series.h"

#include "core/support/error.h"

namespace canopy {
namespace {

class Cropped final : public Series {
public:
    Cropped(SeriesPtr whole, const Window &region)
        : Series({whole->grid().part(region), whole->stamps()}), whole_(std::move(whole)), region_(region) {}

    Plane<float> read(std::size_t index, const Window &window) const override {
        const Window inside = window.shifted(region_.x, region_.y) & region_;
        Plane<float> values = inside.empty() ? Plane<float>() : whole_->read(index, inside);
        values.shift(-region_.x, -region_.y);
        return std::move(values).reframed(window, no_value);
    }

private:
    SeriesPtr whole_;
    Window region_;
};

} // namespace

std::string Stamp::description() const {
    const std::string date = period.iso();
    if (label.starts_with(date))
        return label;
    const std::string &rest = label.empty() ? platform : label;
    return rest.empty() ? date : concat(date, ' ', rest);
}

std::vector<Period> Timeline::periods() const {
    std::vector<Period> all;
    all.reserve(stamps_.size());
    for (const Stamp &stamp : stamps_)
        all.push_back(stamp.period);
    return all;
}

SeriesPtr crop(SeriesPtr series, const Window &region) {
    return std::make_shared<Cropped>(std::move(series), region);
}

std::string dates_on_hand(std::vector<Period> periods) {
    std::sort(periods.begin(), periods.end());
    periods.erase(std::unique(periods.begin(), periods.end()), periods.end());
    if (periods.size() == 1)
        return concat("only ", periods.front().iso());
    return concat(periods.size(), " dates from ", periods.front().iso(), " to ", periods.back().iso());
}

void require_dates(const DateRange &wanted, const std::vector<Period> &on_hand, const std::string &what) {
    wanted.check_order();
    if (std::none_of(on_hand.begin(), on_hand.end(),
                     [&](const Period &period) { return wanted.overlaps(period); }))
        throw Error("There are no ", what, ' ', wanted.words(), ".",
                    on_hand.empty() ? "" : concat(" On hand: ", dates_on_hand(on_hand), "."));
}

} // namespace canopy
