#include "core/change/rhue.h"

#include "core/change/monthly_median.h"
#include "core/change/self_reference.h"
#include "core/spectral/indices.h"
#include "core/support/error.h"

namespace canopy {
namespace {

/// Eqs. 2 and 3: the Hue of clear forest, and 0 on all other land that was imaged, cloudy or not.
class ForestHue final : public Series {
public:
    ForestHue(ImageryPtr imagery, MaskPtr forest, NonForest non_forest)
        : Series(*imagery), imagery_(std::move(imagery)), forest_(std::move(forest)),
          outside_(non_forest == NonForest::Zero ? 0 : no_value) {}

    Plane<float> read(std::size_t index, const Window &window) const override {
        const Image image = imagery_->read(index, window, hue_.bands);
        Plane<float> hue = hue_.of_clear(image);
        if (forest_) {
            const Flags forest = forest_->read(window);
            for (std::size_t i = 0; i < hue.size(); ++i)
                if (forest[i] == 0 && image.sky[i] != Sky::Missing)
                    hue[i] = outside_;
        }
        return hue;
    }

private:
    ImageryPtr imagery_;
    MaskPtr forest_;
    float outside_;
    SpectralIndex hue_ = hue_index();
};

/// Eqs. 4 to 6.
class Rhue final : public Series {
public:
    Rhue(SeriesPtr hue, MaskPtr forest, Disc disc, const RhueOptions &options)
        : Series(*hue), hue_(std::move(hue)), forest_(std::move(forest)), disc_(std::move(disc)),
          closed_(static_cast<float>(options.closed_hue)), open_(static_cast<float>(options.open_hue)) {}

    Plane<float> read(std::size_t index, const Window &window) const override {
        const Plane<float> surroundings = hue_->read(index, disc_.frame(window));
        Plane<float> hue = surroundings.reframed(window);
        if (forest_)
            blank_outside(hue, forest_->read(window));
        // Eq. 6 settles the pixels beyond either limit, so those need no median.
        const Flags between =
            flag_where(hue, [this](float value) { return value >= closed_ && value < open_; });
        Plane<float> result = against_median(surroundings, disc_, between, Openings::Higher);
        std::transform(hue.begin(), hue.end(), result.begin(), result.begin(),
                       [closed = closed_, open = open_](float value, float referenced) {
                           return value >= open ? open : value < closed ? 0 : referenced;
                       });
        return result;
    }

private:
    SeriesPtr hue_;
    MaskPtr forest_;
    Disc disc_;
    float closed_;
    float open_;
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
    const Study study = open_study(request, hue_index().bands, pipeline, whole.read());

    // Settled anew from what touches the region, as a later step would from the stack.
    const MonthSpan span =
        MonthSpan::settle(wanted, window, study.imagery->periods(), what + " within the extent");
    return {study, delivered_rhue(study, options, Pace::Monthly, pipeline.feedback()), span};
}

} // namespace canopy
