#include "core/survey/stratum_sizes.h"

#include "core/support/error.h"
#include "core/survey/census.h"

namespace canopy {

StratumSizes read_sizes(const TableSource &source, std::optional<double> pixel_size) {
    const Table table = source.open("stratum");
    const auto filled = [&](const char *column) {
        return std::any_of(table.rows().begin(), table.rows().end(),
                           [&](const Table::Row &row) { return row.number(column); });
    };
    const bool has_pixels = filled("size");
    const bool has_area = filled("area_ha");
    if (!has_pixels && !has_area)
        throw Error(table.name(), " needs a column size, in pixels, or area_ha.");
    StratumSizes sizes;
    for (const Table::Row &row : table.rows()) {
        const auto amount = [&](const char *column, bool expected) {
            const auto value = row.number(column);
            if (expected && !(value && *value >= 0 && std::isfinite(*value)))
                throw Error(row.where(), ": the column ", column, " needs a number of 0 or more.");
            return value;
        };
        const std::string label(without_text_mark(row.text("stratum")));
        Survey::Stratum stratum{row.text("name").empty() ? label
                                                         : std::string(without_text_mark(row.text("name"))),
                                amount("size", has_pixels), amount("area_ha", has_area)};
        if (!has_area && pixel_size)
            stratum.hectares = *stratum.pixels * *pixel_size * *pixel_size / square_metres_per_hectare;
        if (label_key(label).empty() || !sizes.emplace(label_key(label), stratum).second)
            throw Error(row.where(), ": the stratum \"", label, "\" is unnamed or listed twice.");
    }
    std::erase_if(sizes,
                  [](const auto &entry) { return entry.second.pixels == 0 || entry.second.hectares == 0; });
    return sizes;
}

StratumSizes count_sizes(const ClassMap &map, Pipeline &pipeline) {
    const Census census(map, pipeline);
    StratumSizes sizes;
    for (const auto &[code, size] : census.sizes())
        sizes[concat(code)] = {map.name_of(code), static_cast<double>(size.pixels),
                               size.area / square_metres_per_hectare};
    return sizes;
}

} // namespace canopy
