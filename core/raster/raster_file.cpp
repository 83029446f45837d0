#include "core/raster/raster_file.h"

#include "core/raster/pipeline.h"
#include "core/support/error.h"
#include "core/support/gdal_scope.h"
#include "core/support/paths.h"

#include <gdal_priv.h>

namespace canopy {
namespace {

/// Tools write the lowest float in several roundings, tagged or not. No measurement comes near it.
constexpr float largest_real_value = 1e38F;

Metadata metadata_of(GDALMajorObject &object) {
    Metadata metadata;
    for (char **item = object.GetMetadata(); item != nullptr && *item != nullptr; ++item) {
        const std::string_view text = *item;
        if (const std::size_t equals = text.find('='); equals != std::string_view::npos)
            metadata.emplace(text.substr(0, equals), text.substr(equals + 1));
    }
    return metadata;
}

BandInfo describe(GDALRasterBand &band) {
    BandInfo info;
    info.description = band.GetDescription();
    info.metadata = metadata_of(band);
    info.integer = GDALDataTypeIsInteger(band.GetRasterDataType()) != 0;
    info.is_signed = GDALDataTypeIsSigned(band.GetRasterDataType()) != 0;
    info.bytes = GDALGetDataTypeSizeBytes(band.GetRasterDataType());
    info.alpha = band.GetColorInterpretation() == GCI_AlphaBand;
    int has_nodata = 0;
    if (const double nodata = band.GetNoDataValue(&has_nodata); has_nodata != 0)
        info.nodata = nodata;
    if (const Scaling scaling{band.GetScale(), band.GetOffset()}; scaling != Scaling{})
        info.scaling = scaling;
    return info;
}

Grid grid_of(GDALDataset &dataset, const RasterSource &source) {
    const OGRSpatialReference *own = dataset.GetSpatialRef();
    if (!source.crs && (own == nullptr || own->IsEmpty() || own->IsLocal() != 0))
        throw Error(source.path, " has no coordinate reference system (CRS), so distances on the ground are "
                                 "unknown. Assign it one.");
    Grid::Transform transform{};
    if (dataset.GetGeoTransform(transform.data()) != CE_None)
        throw Error(source.path, " is not georeferenced: it has no origin or pixel size.");
    try {
        return {source.crs ? *source.crs : Crs(*own), transform, dataset.GetRasterXSize(),
                dataset.GetRasterYSize()};
    } catch (const Error &error) {
        throw Error(source.path, ": ", error.what());
    }
}

float to_float(double value) {
    constexpr double limit = std::numeric_limits<float>::max();
    return static_cast<float>(std::clamp(value, -limit, limit));
}

} // namespace

std::string lookup(const Metadata &metadata, const std::string &key) {
    const auto found = metadata.find(key);
    return found == metadata.end() ? std::string() : found->second;
}

std::string Scaling::words() const {
    return offset == 0 ? concat("× ", scale)
                       : concat("× ", scale, offset < 0 ? " − " : " + ", std::abs(offset));
}

RasterFile::RasterFile(RasterSource source) : source_(std::move(source)), handles_(source_.path) {
    const GdalScope gdal;
    Dataset dataset = handles_.take();
    if (dataset->GetRasterCount() == 0)
        throw Error(path(), " has no bands.");
    grid_ = grid_of(*dataset, source_);
    metadata_ = metadata_of(*dataset);
    for (GDALRasterBand *band : dataset->GetBands())
        bands_.push_back(describe(*band));

    dataset->GetRasterBand(1)->GetBlockSize(&block_.width, &block_.height);
    has_mask_ = dataset->GetRasterBand(1)->GetMaskFlags() == GMF_PER_DATASET;
    handles_.put_back(std::move(dataset));
}

void RasterFile::require_band(int number) const {
    if (number < 1 || number > band_count())
        throw Error(path(), " has no band ", number, ": it has ", counted(bands_.size(), "band"), ".");
}

const BandInfo &RasterFile::band(int number) const {
    require_band(number);
    return bands_[number - 1];
}

void RasterFile::require_single_band() const {
    if (band_count() > 1 && !(band_count() == 2 && band(2).alpha))
        throw Error(path(), " has ", band_count(), " bands, but one is needed.");
}

std::vector<Plane<float>> RasterFile::read(const std::vector<int> &bands, const Window &window) const {
    return read_as<float>(bands, window);
}

Plane<double> RasterFile::read_exactly(int band, const Window &window) const {
    return std::move(read_as<double>({band}, window).front());
}

template <class T>
std::vector<Plane<T>> RasterFile::read_as(const std::vector<int> &bands, const Window &window) const {
    const GdalScope gdal;
    const std::string doing = concat("Cannot read ", path(),
                                     is_remote(path()) ? ", perhaps as the connection failed"
                                                       : ", which may be truncated or damaged");
    std::vector<Plane<T>> planes;
    for (const int number : bands) {
        require_band(number);
        planes.emplace_back(window);
    }
    Dataset dataset = handles_.take();
    Flags unmasked(has_mask_ ? window : Window{});
    std::vector<std::int16_t> shorts;

    // A few rows of blocks at a time, dropped once read: GDAL would otherwise fill the host's block cache,
    // which may be gigabytes.
    const int rows_at_once = block_.height * std::max(1, 64 / block_.height);
    for (int top = window.y - window.y % rows_at_once; top < window.bottom(); top += rows_at_once) {
        Task::checkpoint();
        const Window rows = window & Window{window.x, top, window.width, rows_at_once};
        const auto fetch = [&](GDALRasterBand *band, void *target, GDALDataType type) {
            const bool whole = band->RasterIO(GF_Read, rows.x, rows.y, rows.width, rows.height, target,
                                              rows.width, rows.height, type, 0, 0, nullptr) == CE_None;
            if (!whole || gdal.failed())
                handles_.forget_remote();
            gdal.check(whole, doing);
        };
        for (std::size_t i = 0; i < bands.size(); ++i) {
            GDALRasterBand *band = dataset->GetRasterBand(bands[i]);
            T *target = &planes[i](rows.x, rows.y);
            if (band->GetRasterDataType() == GDT_Int16) {
                // GDAL converts this type one pixel at a time, which can take longer than decoding it.
                shorts.resize(rows.area());
                fetch(band, shorts.data(), GDT_Int16);
                std::copy(shorts.begin(), shorts.end(), target);
            } else {
                fetch(band, target, std::is_same_v<T, float> ? GDT_Float32 : GDT_Float64);
            }
        }
        if (has_mask_) {
            GDALRasterBand *mask = dataset->GetRasterBand(1)->GetMaskBand();
            fetch(mask, &unmasked(rows.x, rows.y), GDT_Byte);
            mask->FlushCache();
        }
        for (GDALRasterBand *band : dataset->GetBands())
            band->FlushCache();
    }
    handles_.put_back(std::move(dataset));

    for (std::size_t i = 0; i < bands.size(); ++i) {
        mark_missing(bands[i], planes[i]);
        if (has_mask_)
            blank_outside(planes[i], unmasked);
    }
    return planes;
}

template <class T>
void RasterFile::mark_missing(int band, Plane<T> &plane) const {
    const auto mark = [&](auto is_missing) {
        for (T &value : plane)
            value = is_missing(value) ? T{no_value} : value;
    };
    const BandInfo &info = bands_[band - 1];
    // A tag is rounded as the pixels were.
    const auto as_stored = [&](double value) {
        return info.integer && std::is_same_v<T, double> ? static_cast<T>(value) : T{to_float(value)};
    };
    if (!info.integer)
        mark([](T value) { return std::abs(value) > largest_real_value; });
    if (info.nodata && source_.use_own_nodata)
        mark([nodata = as_stored(*info.nodata)](T value) { return value == nodata; });
    for (const ValueRange &range : source_.missing)
        mark([low = as_stored(range.low), high = as_stored(range.high)](T value) {
            return value >= low && value <= high;
        });
}

} // namespace canopy
