#pragma once

#include "core/output/outputs.h"
#include "core/raster/raster_file.h"

class OGRLayer;

namespace canopy {

struct Column {
    enum class Type : std::uint8_t { Text, Integer, Real, Date };

    std::string name;
    Type type;
};

/// Writes a polygon layer as GeoPackage or GeoJSON, by the extension of its path.
class VectorWriter {
public:
    VectorWriter(Outputs &outputs, const std::string &path, const std::string &layer_name, const Crs &crs,
                 const std::vector<Column> &columns);
    ~VectorWriter();

    /// `cells` holds text by column name; an empty or absent cell is null.
    void add_polygon(const std::vector<Point> &ring, const Metadata &cells);
    /// Throws if anything failed to reach the disk.
    void close();

private:
    std::string failing_; ///< The start of an error message.
    Dataset dataset_;
    OGRLayer *layer_ = nullptr;
    bool in_transaction_ = false;
};

} // namespace canopy
