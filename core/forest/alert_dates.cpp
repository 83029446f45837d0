#include "core/forest/alert_dates.h"

#include "core/support/period.h"

#include <cmath>

namespace canopy {

const std::vector<const char *> &alert_coding_names() {
    static const std::vector names{"auto", "radd", "gfw", "date", "year", "flag"};
    return names;
}

std::optional<int> alert_year(AlertCoding coding, float value) {
    const auto year_if = [](bool valid, int year) { return valid ? std::optional(year) : std::nullopt; };
    if (!(value > 0 && value < 1e8F) || value != std::floor(value))
        return std::nullopt;
    const auto code = static_cast<int>(value);
    switch (coding) {
    case AlertCoding::Radd:
        return year_if(code >= 14'000 && code < 40'000 &&
                           Date::from_day_of_year(2000 + code / 1000, code % 1000),
                       2000 + code / 1000);
    case AlertCoding::Gfw:
        return year_if(code > 20'000 && code < 50'000,
                       (Date::last_of(Month(2014, 12)) + code % 10'000).year());
    case AlertCoding::Date:
        // As a float it may be a day off, but never a year.
        return year_if(code > 19'720'000 && code < 21'000'000 && code / 100 % 100 <= 12, code / 10'000);
    case AlertCoding::Year:
        return year_if(code >= 1972 && code < 2100, code);
    case AlertCoding::Flag:
        return year_if(code <= 255, 0);
    case AlertCoding::Auto:
        break;
    }
    return std::nullopt;
}

} // namespace canopy
