#include "core/change/rhue.h"

#include "core/change/monthly_median.h"
#include "core/change/self_reference.h"
#include "core/focal/median_sides.h"
#include "core/spectral/indices.h"
#include "core/support/error.h"

namespace canopy {
namespace {

CANOPY_VECTORISED void keep_forest(float *__restrict hue, const Sky *sky, const std::uint8_t *forest,
                                   std::size_t count, float outside) {
    for (std::size_t i = 0; i < count; ++i) {
        const float inside = usable(sky[i]) ? hue[i] : no_value;
        const float other = sky[i] != Sky::Missing ? outside : no_value;
        hue[i] = forest[i] != 0 ? inside : other;
    }
}

/// Eqs. 2 and 3: the Hue of clear forest, and 0 on all other land that was imaged, cloudy or not.
class ForestHue final : public Series {
public:
    ForestHue(ImageryPtr imagery, MaskPtr forest, NonForest non_forest)
        : Series(*imagery), imagery_(std::move(imagery)), forest_(std::move(forest)),
          outside_(non_forest == NonForest::Zero ? 0 : no_value) {}

    Plane<float> read(std::size_t index, const Window &window) const override {
        const Image image = imagery_->read(index, window, hue_.bands);
        Plane<float> hue = hue_.compute(image);
        keep_forest(hue.data(), image.sky.data(), read_or_all(forest_, window).data(), hue.size(), outside_);
        return hue;
    }

private:
    ImageryPtr imagery_;
    MaskPtr forest_;
    float outside_;
    SpectralIndex hue_ = hue_index();
};

/// Narrows `forest` down to the pixels between the limits, and gives the others their rHue.
CANOPY_VECTORISED void settle(const float *hue, int count, float closed, float open,
                              std::uint8_t *__restrict forest, float *__restrict settled) {
    for (int i = 0; i < count; ++i) {
        const float value = forest[i] != 0 ? hue[i] : no_value;
        settled[i] = value >= open ? open : value < closed ? 0 : no_value;
        forest[i] = (value >= closed ? 1 : 0) & (value < open ? 1 : 0);
    }
}

CANOPY_VECTORISED void keep_either(float *values, const float *others, std::size_t count) {
    for (std::size_t i = 0; i < count; ++i)
        values[i] = std::isnan(values[i]) ? others[i] : values[i];
}

/// Eqs. 4 to 6.
class Rhue final : public Series {
public:
    Rhue(SeriesPtr hue, MaskPtr forest, Disc disc, const RhueOptions &options)
        : Series(*hue), hue_(std::move(hue)), forest_(std::move(forest)), disc_(std::move(disc)),
          closed_(static_cast<float>(options.closed_hue)), open_(static_cast<float>(options.open_hue)),
          thresholds_(options.thresholds) {}

    Plane<float> read(std::size_t index, const Window &window) const override {
        const Plane<float> surroundings = hue_->read(index, disc_.frame(window));
        // Eq. 6 settles the pixels beyond either limit, so those need no median.
        Flags between = read_or_all(forest_, window);
        auto settled = Plane<float>::unfilled(window);
        for (int y = window.y; y < window.bottom(); ++y)
            settle(&surroundings(window.x, y), window.width, closed_, open_, &between(window.x, y),
                   &settled(window.x, y));
        Plane<float> result = thresholds_.empty()
                                  ? against_median(surroundings, disc_, between, Openings::Higher)
                                  : excess_by_sides(surroundings, disc_, between, thresholds_);
        keep_either(result.data(), settled.data(), result.size());
        return result;
    }

private:
    SeriesPtr hue_;
    MaskPtr forest_;
    Disc disc_;
    float closed_;
    float open_;
    std::vector<float> thresholds_;
};

} // namespace

void keep_monthly_scenes(StudyRequest &request, Feedback &feedback) {
    std::vector<Period> dropped;
    for (const Scene &scene : request.scenes)
        if (!scene.period.within_one_month())
            dropped.push_back(scene.period);
    std::erase_if(request.scenes, [](const Scene &scene) { return !scene.period.within_one_month(); });
    std::erase_if(dropped, [&](const Period &period) { return !request.period.overlaps(period); });
    if (!dropped.empty())
        feedback.warn(concat("Left out mosaics of several months, which cannot date an opening to one: ",
                             dates_on_hand(dropped), "."));
}

SeriesPtr delivered_rhue(const Study &study, const RhueOptions &options, Pace pace, Feedback &feedback) {
    if (options.closed_hue >= options.open_hue)
        throw Error("CLOSED_HUE (", options.closed_hue, ") must be below OPEN_HUE (", options.open_hue, ").");
    const SeriesPtr hue = std::make_shared<ForestHue>(study.imagery, study.forest, options.non_forest);
    const Disc disc = reference_disc(options.radius, hue->grid(), feedback);
    return study.deliver(std::make_shared<Rhue>(pace == Pace::Monthly ? monthly_median(hue) : hue,
                                                study.forest, disc, options));
}

MonthlyRhue open_rhue(StudyRequest request, const RhueOptions &options, const ConfirmationWindow &window,
                      Pipeline &pipeline) {
    keep_monthly_scenes(request, pipeline.feedback());
    const DateRange wanted = request.period;
    const std::string what = "scenes in " + request.origin;
    const MonthSpan whole = MonthSpan::settle(wanted, window, periods_of(request.scenes), what);
    request.period = whole.mapped();
    request.reach.metres = options.radius;
    const Study study = open_study(request, hue_index().bands, pipeline, whole.read());

    require_dates(whole.mapped(),
                  study.imagery->only(study.imagery->indices_touching(study.region)).periods(),
                  what + " within the extent");
    // Settled anew from what touches the grid. EXTENT has no say, or it would change what month 1 is.
    const Mosaics &all = *study.mosaics;
    const MonthSpan span = MonthSpan::settle(
        wanted, window, all.only(all.indices_touching(all.grid().window())).periods(), what);
    return {study, delivered_rhue(study, options, Pace::Monthly, pipeline.feedback()), span};
}

} // namespace canopy
