#pragma once

#include <cstdint>
#include <optional>
#include <vector>

/// The ways in which alert systems put a date into a pixel. 0 is no alert in all of them.
#include "core/forest/tile_set.h"
#include "core/raster/pipeline.h"
#include "core/support/period.h"

namespace canopy {

enum class AlertCoding : std::uint8_t {
    Auto,
    Radd, ///< YYDDD: 21123 is day 123 of 2021.
    Gfw,  ///< Confidence × 10000 + days since 31 December 2014.
    Date, ///< YYYYMMDD.
    Year, ///< 2021.
    Flag, ///< No date: any small number is an alert.
};

const std::vector<const char *> &alert_coding_names();

/// The year of an alert, or nothing if the coding has no such value. A flag gives the year 0.
std::optional<int> alert_year(AlertCoding coding, double value);

/// Day 0 of Global Forest Watch's coding.
Date gfw_epoch();

/// The day of an alert in the codings Radd and Gfw.
std::optional<Date> alert_day(AlertCoding coding, double value);

/// The first coding that explains every alert on the grid. `parameter` is the one that would state it.
AlertCoding find_alert_coding(const TileSet &alerts, const Grid &grid, const char *parameter,
                              Pipeline &pipeline);

} // namespace canopy
