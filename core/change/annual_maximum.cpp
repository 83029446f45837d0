#include "core/change/annual_maximum.h"

#include "core/support/error.h"
#include "core/support/vectorised.h"

#include <map>
#include <set>

namespace canopy {
namespace {

std::vector<Stamp> stamps_of(const Years &years) {
    std::vector<Stamp> stamps;
    for (int year = years.first; year <= years.last; ++year)
        stamps.push_back({Period::of_year(year)});
    return stamps;
}

CANOPY_VECTORISED void take_in(const float *values, std::size_t size, float sign_of_opening,
                               float *__restrict highest, std::int16_t *__restrict clear,
                               std::int16_t *__restrict openings) {
    for (std::size_t i = 0; i < size; ++i) {
        const bool seen = !std::isnan(values[i]);
        highest[i] = seen != (values[i] <= highest[i]) ? values[i] : highest[i];
        clear[i] = static_cast<std::int16_t>(clear[i] + (seen ? 1 : 0));
        openings[i] =
            static_cast<std::int16_t>(openings[i] + (values[i] >= sign_of_opening ? 1 : 0)); // Eqs. 7 and 8.
    }
}

int openings_for(const std::set<std::string> &platforms) {
    return platforms.contains("") ? 3 : std::clamp(static_cast<int>(platforms.size()) + 1, 2, 4);
}

} // namespace

AnnualMaximum::AnnualMaximum(SeriesPtr series, const Years &years, double opening_threshold,
                             std::optional<int> min_openings)
    : Timeline(series->grid(), stamps_of(years)), series_(std::move(series)), years_(years),
      sign_of_opening_(static_cast<float>(opening_threshold / 2)), members_(size()) {
    std::vector<std::set<std::string>> platforms(size());
    for (std::size_t index = 0; index < series_->size(); ++index) {
        const Stamp &stamp = series_->stamps()[index];
        if (!years.dates().overlaps(stamp.period))
            continue;
        if (stamp.period.first.year() != stamp.period.last.year())
            throw Error("The observation ", stamp.description(),
                        " spans two years, so it cannot date an opening to one.");
        members_[stamp.period.first.year() - years.first].push_back(index);
        platforms[stamp.period.first.year() - years.first].insert(stamp.platform);
    }
    for (const std::set<std::string> &of_year : platforms)
        needed_.push_back(min_openings.value_or(openings_for(of_year)));
}

std::size_t AnnualMaximum::observations(const Years &years) const {
    std::size_t total = 0;
    for (int year = years.first; year <= years.last; ++year)
        total += observations(year);
    return total;
}

std::size_t AnnualMaximum::most_observations() const {
    std::size_t most = 0;
    for (const std::vector<std::size_t> &of_year : members_)
        most = std::max(most, of_year.size());
    return most;
}

void AnnualMaximum::observe(Year &reduced, const Plane<float> &values) const {
    take_in(values.data(), values.size(), sign_of_opening_, reduced.maximum.data(), reduced.clear.data(),
            reduced.openings.data());
}

void AnnualMaximum::conclude(Year &reduced, int year) const {
    const int needed = openings_needed(year);
    for (std::size_t i = 0, size = reduced.maximum.size(); i < size; ++i) // Eq. 6.
        reduced.maximum[i] =
            std::min<int>(reduced.clear[i], needed - reduced.openings[i]) > 0 ? 0 : reduced.maximum[i];
}

AnnualMaximum::Year AnnualMaximum::reduce(int year, const Window &window) const {
    Year reduced(window);
    for (const std::size_t index : members(year))
        observe(reduced, series_->read(index, window));
    conclude(reduced, year);
    return reduced;
}

void AnnualMaximum::describe(Feedback &feedback) const {
    std::map<int, std::vector<std::string>> by_need;
    std::vector<std::string> blind;
    for (int year = years_.first; year <= years_.last; ++year) {
        const bool enough = observations(year) >= static_cast<std::size_t>(openings_needed(year));
        (enough ? by_need[openings_needed(year)] : blind).push_back(concat(year));
    }
    for (const auto &[needed, years] : by_need)
        if (needed > 1)
            feedback.info(concat("An opening must be seen ", needed, " times in ", abridge(years, 50), "."));
    if (!blind.empty())
        feedback.warn(
            concat("There are too few observations to find any opening in ", abridge(blind, 50), "."));
}

} // namespace canopy
