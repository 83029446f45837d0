#include "core/support/date_text.h"

#include "core/support/error.h"

#include <array>
#include <span>

namespace canopy {
namespace {

/// From the first Landsat on. Anything else in a name is a tile, path or order number.
constexpr int earliest_year = 1972;
constexpr int latest_year = 2099;

bool is_digit(char letter) {
    return letter >= '0' && letter <= '9';
}

bool is_letter(char letter) {
    return (letter >= 'a' && letter <= 'z') || (letter >= 'A' && letter <= 'Z');
}

/// A run of digits, with the text on either side of it.
struct Digits {
    std::string_view before;
    std::string_view text;
    std::string_view after;

    std::size_t size() const { return text.size(); }
    int number(std::size_t from = 0, std::size_t count = 9) const {
        return parse_integer(text.substr(from, count)).value_or(0);
    }
    bool follows_separator() const { return before.size() == 1 && !is_letter(before.front()); }
};

std::vector<Digits> digit_runs(std::string_view text) {
    std::vector<Digits> runs;
    std::size_t previous_end = 0;
    for (std::size_t start = 0; start < text.size(); ++start) {
        if (!is_digit(text[start]))
            continue;
        std::size_t end = start;
        while (end < text.size() && is_digit(text[end]))
            ++end;
        runs.push_back({text.substr(previous_end, start - previous_end), text.substr(start, end - start),
                        text.substr(end)});
        previous_end = start = end;
    }
    return runs;
}

bool plausible(int year) {
    return year >= earliest_year && year <= latest_year;
}

std::optional<Period> as_period(const std::optional<Date> &date) {
    return date && plausible(date->year()) ? std::optional(Period::of(*date)) : std::nullopt;
}

std::optional<Month> as_month(int year, int month) {
    return plausible(year) && month >= 1 && month <= 12 ? std::optional(Month(year, month)) : std::nullopt;
}

/// 2021-03 at the start of `runs`.
std::optional<Month> separated_month(std::span<const Digits> runs) {
    if (runs.size() < 2 || runs[0].size() != 4 || runs[1].size() != 2 || !runs[1].follows_separator())
        return std::nullopt;
    return as_month(runs[0].number(), runs[1].number());
}

bool has_day(std::span<const Digits> runs) {
    return runs.size() > 2 && runs[2].size() == 2 && runs[2].before == runs[1].before;
}

std::optional<Period> day_at(std::span<const Digits> runs) {
    const Digits &run = runs.front();
    if (separated_month(runs) && has_day(runs))
        return as_period(Date::from(run.number(), runs[1].number(), runs[2].number()));
    if (run.size() == 8 || run.size() == 12 || run.size() == 14) {
        // An old Landsat scene id: sensor digit, path, row, year and day of the year.
        const bool landsat = run.size() == 14 && run.before.size() >= 2 &&
                             lower(run.before.substr(run.before.size() - 2, 1)) == "l";
        return as_period(landsat ? Date::from_day_of_year(run.number(7, 4), run.number(11, 3))
                                 : Date::from(run.number(0, 4), run.number(4, 2), run.number(6, 2)));
    }
    if (run.size() == 7 &&
        (run.after.starts_with('T') || run.before.ends_with(".A") || run.before.ends_with("doy")))
        return as_period(Date::from_day_of_year(run.number(0, 4), run.number(4, 3)));
    return std::nullopt;
}

std::optional<Period> months_at(std::span<const Digits> runs) {
    if (const auto first = separated_month(runs); first && !has_day(runs)) {
        const auto last = separated_month(runs.subspan(2));
        return Period::of(*first, last && runs[2].follows_separator() && *last > *first ? *last : *first);
    }
    const Digits &run = runs.front();
    if (const auto month = run.size() == 6 ? as_month(run.number(0, 4), run.number(4, 2)) : std::nullopt)
        return Period::of(*month);
    return std::nullopt;
}

std::optional<int> month_named_in(std::string_view text) {
    constexpr std::array<std::string_view, 12> names{"january",   "february", "march",    "april",
                                                     "may",       "june",     "july",     "august",
                                                     "september", "october",  "november", "december"};
    for (const std::string &word : split(lower(text), " -/.,0123456789"))
        for (std::size_t i = 0; i < names.size(); ++i)
            if (word.size() >= 3 && names[i].starts_with(word))
                return static_cast<int>(i) + 1;
    return std::nullopt;
}

/// 5 March 2021, Mar 5, 2021 or Mar 2021.
std::optional<Period> with_month_name(int month, std::span<const Digits> runs) {
    if (runs.size() == 1 && runs[0].size() == 4 && plausible(runs[0].number()))
        return Period::of(Month(runs[0].number(), month));
    if (runs.size() < 2)
        return std::nullopt;
    const bool year_first = runs[0].size() == 4;
    return as_period(Date::from(runs[year_first ? 0 : 1].number(), month, runs[year_first ? 1 : 0].number()));
}

/// 25/03/2021, 03/25/2021 or 5.3.2021.
std::optional<Period> with_year_last(std::string_view text, std::span<const Digits> runs) {
    const auto day_first = as_period(Date::from(runs[2].number(), runs[1].number(), runs[0].number()));
    const auto month_first = as_period(Date::from(runs[2].number(), runs[0].number(), runs[1].number()));
    // Nobody writes the month first with dots.
    if (day_first && month_first && day_first != month_first && runs[1].before != ".")
        throw Error("\"", text, "\" could be ", day_first->iso(), " or ", month_first->iso(),
                    ". Write dates as YYYY-MM-DD.");
    return day_first ? day_first : month_first;
}

std::optional<Period> typed_period(std::string_view text) {
    const std::vector<Digits> runs = digit_runs(text);
    if (const auto month = month_named_in(text))
        return with_month_name(*month, runs);
    if (runs.empty() || !runs[0].before.empty())
        return std::nullopt;
    if (runs.size() >= 3 && runs[0].size() <= 2 && runs[2].size() == 4)
        return with_year_last(text, runs);
    if (runs.size() >= 3 && runs[0].size() == 4 && runs[1].size() <= 2 && runs[2].size() <= 2)
        return as_period(Date::from(runs[0].number(), runs[1].number(), runs[2].number()));
    if (runs.size() == 1 && runs[0].size() == 4 && runs[0].after.empty())
        return find_band_period(text);
    const auto day = day_at(runs);
    return day ? day : months_at(runs);
}

} // namespace

std::optional<Period> find_period(std::string_view name) {
    const std::vector<Digits> runs = digit_runs(name);
    // A whole date anywhere is better evidence than six digits that may be a path and row.
    for (const auto read : {day_at, months_at})
        for (std::size_t i = 0; i < runs.size(); ++i)
            if (const auto period = read(std::span(runs).subspan(i)))
                return period;
    return std::nullopt;
}

std::optional<Period> find_band_period(std::string_view description) {
    const std::vector<Digits> runs = digit_runs(description);
    if (runs.empty())
        return std::nullopt;
    if (runs[0].before.empty() && runs[0].size() == 4 && plausible(runs[0].number())) {
        if (const auto day = day_at(runs)) {
            const auto last =
                runs.size() > 3 && runs[3].before == "/" ? day_at(std::span(runs).subspan(3)) : day;
            return Period{day->first, std::max(day->first, last.value_or(*day).last)};
        }
        if (runs.size() > 1 && runs[1].follows_separator() && runs[1].before != " ")
            return months_at(runs);
        return Period::of_year(runs[0].number());
    }
    return find_period(description);
}

Period parse_period(std::string_view text) {
    if (const auto period = typed_period(trim(text)))
        return *period;
    throw Error("\"", text, "\" is not a date from ", earliest_year, " to ", latest_year,
                ". Write dates as YYYY-MM-DD, or YYYY-MM for a monthly mosaic.");
}

} // namespace canopy
