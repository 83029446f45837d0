#include "core/change/monthly_state.h"

#include "core/raster/stack_file.h"
#include "core/support/date_text.h"

namespace canopy {

MonthlyState::MonthlyState(const std::string &kind, const StatePaths &paths, const MonthlyRule &rule,
                           Job &job)
    : run_(kind, paths, job), rule_(rule), feedback_(job) {
    rule.check();
    run_.require("THRESHOLD", exact(rule.threshold));
    run_.require("CONFIRMING_DIVISOR", exact(rule.confirming_divisor));
}

std::vector<Period> MonthlyState::stored_months() const {
    std::vector<Period> months;
    for (int band = 2; run_.updating() && band <= run_.previous().band_count(); ++band) {
        const auto month = find_band_period(run_.previous().band(band).description);
        if (!month)
            throw Error(run_.previous().path(), " is damaged: band ", band, " names no month.");
        months.push_back(*month);
    }
    return months;
}

MonthSpan MonthlyState::settle(DateRange wanted, const std::vector<Source> &offered,
                               const std::string &what) const {
    std::vector<Period> on_hand = stored_months();
    for (const Source &source : offered)
        on_hand.push_back(source.period);
    if (!wanted.start)
        wanted.start = run_.date("start");
    return MonthSpan::settle(wanted, rule_.window, on_hand, what);
}

std::set<Month> MonthlyState::admit(const std::vector<Source> &offered, const MonthSpan &span) {
    std::set<Source> &known = run_.sources();
    std::erase_if(known, [&](const Source &source) { return !span.read().overlaps(source.period); });
    std::set<Month> months;
    std::vector<std::string> late;
    std::vector<std::string> outside;
    for (const Source &source : offered) {
        if (known.contains(source))
            continue;
        if (!span.read().overlaps(source.period)) {
            outside.push_back(source.words());
            continue;
        }
        months.insert(source.period.first.month());
        if (!known.empty() && source.period.first.month() < known.rbegin()->period.first.month())
            late.push_back(source.words());
    }
    const std::set<Source> on_hand(offered.begin(), offered.end());
    for (const Source &source : known)
        if (months.contains(source.period.first.month()) && !on_hand.contains(source))
            throw Error("The state ", run_.previous().path(), " already holds ",
                        source.period.first.month().words(),
                        ". To add to that month, give its earlier scenes too, such as ", source.words(), ".");
    if (!late.empty())
        feedback_.warn(
            concat("Older than the state's latest month, so earlier months of the maps may change: ",
                   abridge(late, 3), "."));
    if (run_.updating() && !outside.empty())
        feedback_.info(concat("Left out, as the period does not need them: ", abridge(outside, 3), "."));
    if (run_.updating())
        feedback_.info(months.empty() ? "Nothing is new since the state."
                                      : concat("Adding ", counted(months.size(), "month"), " to the state."));
    std::copy_if(offered.begin(), offered.end(), std::inserter(known, known.end()),
                 [&](const Source &source) { return span.read().overlaps(source.period); });
    return months;
}

SeriesPtr MonthlyState::joined_with(const SeriesPtr &fresh, const MonthSpan &span) const {
    if (!run_.updating())
        return fresh;
    std::map<Period, std::optional<std::size_t>> months; // With their index, if they are fresh.
    std::map<Period, std::vector<Window>> footprints;
    for (int band = 2; const Period &month : stored_months()) {
        footprints[month] = footprints_of(run_.previous().band(band++), run_.previous_grid());
        if (span.read().overlaps(month))
            months[month];
    }
    for (std::size_t index = 0; fresh && index < fresh->size(); ++index) {
        months[fresh->stamps()[index].period] = index;
        footprints[fresh->stamps()[index].period] = fresh->stamps()[index].footprints;
    }
    std::vector<Stamp> stamps;
    stamps.reserve(months.size());
    for (const auto &[month, index] : months)
        stamps.push_back({month, "", "", footprints[month]});

    const auto open = rule_.open_from();
    const auto confirming = rule_.confirming_from();
    return make_series({run_.previous_grid(), stamps}, [=, this](std::size_t index, const Window &window) {
        if (const auto fresh_index = months.at(stamps[index].period))
            return fresh->read(*fresh_index, window);
        return run_.read(stamps[index].period.iso(), window).transformed([&](float code) {
            return code == 2 ? open : code == 1 ? confirming : code;
        });
    });
}

RasterLayout MonthlyState::layout(const Timeline &months, const MonthSpan &span) {
    run_.freeze("start", span.first.iso());
    std::vector<RasterLayout::BandName> bands;
    for (const Stamp &month : months.stamps())
        bands.push_back({month.period.iso(), "", footprints_text(month, months.grid())});
    return run_.layout(PixelType::Byte, bands);
}

Plane<float> MonthlyState::classes_of(const Plane<float> &values) const {
    return values.transformed([open = rule_.open_from(), confirming = rule_.confirming_from()](float value) {
        return value >= open ? 2.0F : value >= confirming ? 1.0F : std::isnan(value) ? no_value : 0.0F;
    });
}

} // namespace canopy
