#pragma once

#include "core/raster/crs.h"
#include "core/support/table.h"

namespace canopy {

/// A table that the user has given: a CSV file, which we read ourselves, or what QGIS read from a layer.
struct TableSource {
    std::string name;
    bool is_csv = false; ///< Then `name` is its path, and the rest is empty.
    std::vector<std::string> columns{};
    std::vector<std::vector<std::string>> rows{};
    std::optional<Crs> crs{};
    std::vector<Point> points{}; ///< For each row, NaN where it has none. Empty if the layer has no geometry.
    std::vector<std::string> polygons{}; ///< For each row of a polygon layer, its WKB, if it has any.

    /// Throws if there is no such column.
    Table open(std::string_view key_column) const {
        if (is_csv)
            return Table::read(name, key_column);
        return {name, columns, rows, key_column};
    }
};

} // namespace canopy
