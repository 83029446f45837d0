#pragma once

#include <string_view>

namespace canopy::test {

/// Feeds `input` to one of the parsers of names, dates, tables and metadata, chosen by its first byte.
/// A parser may refuse its input with an Error. Any other exception, like a crash, is a fault.
void parse_anything(std::string_view input);

} // namespace canopy::test
