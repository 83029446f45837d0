#include "core/forest/alert_dates.h"

#include "core/support/error.h"
#include "core/support/period.h"

#include <cmath>
#include <set>

namespace canopy {

const std::vector<const char *> &alert_coding_names() {
    static const std::vector names{"auto", "radd", "gfw", "date", "year", "flag"};
    return names;
}

Date gfw_epoch() {
    return Date::last_of(Month(2014, 12));
}

std::optional<Date> alert_day(AlertCoding coding, double value) {
    if (!(value > 0 && value < 50'000) || value != std::floor(value))
        return std::nullopt;
    const auto code = static_cast<int>(value);
    if (coding == AlertCoding::Radd && code >= 14'000 && code < 40'000)
        return Date::from_day_of_year(2000 + code / 1000, code % 1000);
    if (coding == AlertCoding::Gfw && code > 20'000)
        return gfw_epoch() + code % 10'000;
    return std::nullopt;
}

std::optional<int> alert_year(AlertCoding coding, double value) {
    const auto year_if = [](bool valid, int year) { return valid ? std::optional(year) : std::nullopt; };
    if (!(value > 0 && value < 1e8) || value != std::floor(value))
        return std::nullopt;
    const auto code = static_cast<int>(value);
    switch (coding) {
    case AlertCoding::Radd:
    case AlertCoding::Gfw:
        if (const auto day = alert_day(coding, value))
            return day->year();
        break;
    case AlertCoding::Date:
        // In a file of single-precision floats it may be a day off, but never a year.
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

AlertCoding find_alert_coding(const TileSet &alerts, const Grid &grid, const char *parameter,
                              Pipeline &pipeline) {
    std::set<double> seen;
    pipeline.run_tiles(grid.window(), 0.3, [&](const Window &tile, Task &) -> Pipeline::Finish {
        constexpr std::size_t more_than_any_coding_has = 50'000;
        std::set<double> values;
        for (const double value : alerts.read(tile))
            if (std::abs(value) > 0 && values.size() < more_than_any_coding_has)
                values.insert(value);
        return [&seen, values = std::move(values)] {
            if (seen.size() < more_than_any_coding_has)
                seen.insert(values.begin(), values.end());
        };
    });
    const auto explains = [&](AlertCoding coding) {
        return std::all_of(seen.begin(), seen.end(), [&](double value) { return alert_year(coding, value); });
    };
    // From 30000 on, YYDDD would be 2030, and Global Forest Watch's confirmed alerts are by far the likelier.
    const bool radd = explains(AlertCoding::Radd) && (seen.empty() || *seen.rbegin() < 30'000);
    if (radd && !seen.empty() && explains(AlertCoding::Gfw))
        pipeline.feedback().warn(concat(alerts.name(),
                                        " is read as YYDDD, as RADD writes it. If it comes "
                                        "from Global Forest Watch, set ",
                                        parameter, " to gfw."));
    for (const AlertCoding coding :
         {AlertCoding::Flag, AlertCoding::Radd, AlertCoding::Gfw, AlertCoding::Date, AlertCoding::Year})
        if (coding == AlertCoding::Radd ? radd : explains(coding))
            return coding;
    throw Error(alerts.name(), " holds values from ", exact(*seen.begin()), " to ", exact(*seen.rbegin()),
                ", which are not alert dates in any coding that Canopy knows.");
}

} // namespace canopy
