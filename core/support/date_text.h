#pragma once

#include "core/support/period.h"

#include <string_view>

namespace canopy {

/// The first date in a file or folder name: 2021-03-05, 20210305, 2021_03_05, 2021.03.05, 2021-03, 202103, a
/// year and day as in LE70220491999322 or 2021142T185921, or two months as in 2019-12_2020-05.
std::optional<Period> find_period(std::string_view name);

/// The same for a band's description, which may also begin with a bare year.
std::optional<Period> find_band_period(std::string_view description);

/// A date as typed or as a spreadsheet saved it, with or without a time of day. Throws if it is none, or if
/// day and month could be either way round, as in 03/04/2021.
Period parse_period(std::string_view text);

} // namespace canopy
