#pragma once

#include "core/output/job.h"
#include "core/output/legend.h"
#include "core/raster/raster_file.h"

namespace canopy {

enum class PixelType : std::uint8_t { Byte, UInt16, Int16, Float32 };

/// What a raster to be written holds.
struct RasterLayout {
    struct BandName {
        std::string description;
        std::string platform{};
    };

    PixelType type;
    std::vector<BandName> bands;
    std::optional<Legend> legend{}; ///< Results have one; imagery has none.
    Metadata metadata{};
    bool last_band_is_alpha = false;

    static RasterLayout class_map(const std::string &description, const Legend &legend) {
        return {PixelType::Int16, {{description}}, legend};
    }
};

/// Writes a tiled, compressed GeoTIFF with its style. No-data is 255, -9999 or NaN, by the type.
/// For one thread at a time.
class RasterWriter {
public:
    RasterWriter(Job &job, const std::string &path, const Grid &grid, const RasterLayout &layout);
    ~RasterWriter();

    /// Bands count from 1. NaN becomes the file's no-data.
    void write(int band, const Plane<float> &plane);
    void write(int band, const Plane<std::int16_t> &plane);
    /// For imagery, whose bands share their blocks.
    void write_all_bands(const std::vector<Plane<float>> &planes);

    /// Adds overviews to a single-band raster, and throws if anything failed to reach the disk.
    void close();

private:
    void put(int band, const Window &window, const void *pixels, int type);
    void flush();

    Job &job_;
    std::string failing_; ///< The start of an error message.
    Dataset dataset_;
    std::optional<float> integer_nodata_;
};

} // namespace canopy
