#include "core/products/stac_item.h"

#include "core/products/documents.h"
#include "core/products/sentinel2.h"
#include "core/support/date_text.h"
#include "core/support/error.h"
#include "core/support/paths.h"

#include <cpl_string.h>

namespace canopy {
namespace {

/// The first of `keys` that the object has. The names of many fields changed between versions.
CPLJSONObject any_of(const CPLJSONObject &object, std::initializer_list<const char *> keys) {
    for (const char *key : keys)
        if (CPLJSONObject value = member(object, key);
            value.IsValid() && value.GetType() != CPLJSONObject::Type::Null)
            return value;
    return member(object, *keys.begin());
}

Period period_of(const CPLJSONObject &properties) {
    constexpr int shortest_mosaic = 27;
    const std::string start = member(properties, "start_datetime").ToString();
    const std::string end = member(properties, "end_datetime").ToString();
    if (!start.empty() && !end.empty()) {
        Period span{parse_period(start).first, parse_period(end).last};
        // A mosaic may end at the first moment of the next month.
        if (span.last - span.first >= shortest_mosaic)
            return {span.first, span.last.day() == 1 ? span.last + -1 : span.last};
    }
    return parse_period(any_of(properties, {"datetime", "start_datetime"}).ToString());
}

std::vector<Point> footprint_of(const CPLJSONObject &item) {
    const CPLJSONObject geometry = member(item, "geometry");
    std::vector<Point> ring;
    const std::vector<CPLJSONObject> rings = elements(member(geometry, "coordinates"));
    if (member(geometry, "type").ToString() == "Polygon" && !rings.empty())
        for (const CPLJSONObject &vertex : elements(rings.front()))
            if (const auto pair = elements(vertex); pair.size() >= 2)
                ring.push_back({pair[0].ToDouble(), pair[1].ToDouble()});
    return ring;
}

std::string unescaped(const std::string &address) {
    // CPLUnescapeString follows the rule for forms, where + is a space.
    std::string kept;
    for (const char letter : address)
        kept += letter == '+' ? "%2B" : std::string(1, letter);
    const std::unique_ptr<char, decltype(&VSIFree)> text(CPLUnescapeString(kept.c_str(), nullptr, CPLES_URL),
                                                         VSIFree);
    return text.get();
}

/// Where to read an asset: from a download beside the item if there is one, else where the item says.
std::string locate(const std::string &href, const std::string &folder, const std::string &id,
                   const std::string &self) {
    std::string stated = resolve_path(folder, href);
    if (!is_remote(stated) && path_exists(stated))
        return stated;
    std::vector<std::string> copies;
    if (!is_remote(stated))
        copies.push_back(resolve_path(folder, unescaped(href)));
    const std::string name = unescaped(file_name(href));
    if (!name.empty() && !id.empty() && !is_remote(folder)) {
        copies.push_back(concat(folder, '/', id, '/', name));
        // A name such as B04.tif could be any scene's, unless the folder is this item's own.
        if (find_period(name) || file_name(folder) == id)
            copies.push_back(concat(folder, '/', name));
    }
    for (const std::string &copy : copies)
        if (path_exists(copy))
            return copy;
    if (!is_remote(stated) && self.starts_with("http") && !href.starts_with('/'))
        return resolve_path("",
                            concat(parent_folder(self), '/', href.substr(href.starts_with("./") ? 2 : 0)));
    return stated;
}

StacItem::AssetBand band_of(const CPLJSONObject &spectral, const CPLJSONObject &raster,
                            const CPLJSONObject &asset) {
    const auto stated = [&](std::initializer_list<const char *> keys) {
        const auto own = json_number(any_of(raster, keys));
        return own ? own : json_number(any_of(asset, keys));
    };
    StacItem::AssetBand band;
    const std::string common_name = any_of(spectral, {"eo:common_name", "common_name"}).ToString();
    band.token = common_name.empty() ? BandToken::from_description(member(spectral, "name").ToString())
                                     : BandToken::from_word(lower(common_name));
    if (const auto scale = stated({"raster:scale", "scale"}); scale && *scale > 0)
        band.scaling = {*scale, stated({"raster:offset", "offset"}).value_or(0)};
    band.nodata = stated({"nodata"});
    return band;
}

StacItem::Asset asset_of(const CPLJSONObject &json, std::string path) {
    StacItem::Asset asset{json.GetName(), std::move(path), false, 0, {}};
    std::string purposes = asset.key;
    for (const CPLJSONObject &role : elements(member(json, "roles")))
        purposes += concat(' ', role.ToString());
    for (const char *word : {"visual", "tci", "thumbnail", "overview", "preview"})
        asset.picture = asset.picture || has_word(purposes, word);

    const std::vector<CPLJSONObject> spectral = elements(any_of(json, {"eo:bands", "bands"}));
    const std::vector<CPLJSONObject> raster = elements(any_of(json, {"raster:bands", "bands"}));
    const CPLJSONObject nothing;
    for (std::size_t i = 0; i < std::max({spectral.size(), raster.size(), std::size_t{1}}); ++i)
        asset.bands.push_back(band_of(i < spectral.size() ? spectral[i] : nothing,
                                      i < raster.size() ? raster[i] : nothing, json));
    if (asset.bands.size() == 1 && !asset.bands.front().token)
        asset.bands.front().token = BandToken::from_description(asset.key.substr(0, asset.key.rfind('.')));
    const std::size_t metres = find_fit(asset.key, "_#0m");
    asset.resolution = metres != std::string::npos ? parse_number(asset.key.substr(metres + 1, 2)).value_or(0)
                                                   : json_number(member(json, "gsd")).value_or(0);
    return asset;
}

} // namespace

StacItem StacItem::parse(const CPLJSONObject &json, const std::string &path) {
    StacItem item;
    item.id = member(json, "id").ToString();
    item.where = concat(path, ", item ", item.id);
    const CPLJSONObject properties = member(json, "properties");
    try {
        item.period = period_of(properties);
    } catch (const Error &error) {
        throw Error(item.where, ": ", error.what());
    }
    const std::string platform = any_of(properties, {"platform", "eo:platform", "constellation"}).ToString();
    item.platform = platform.empty() ? find_platform(item.id) : standard_platform(platform);
    item.sun_azimuth =
        json_number(any_of(properties, {"view:sun_azimuth", "eo:sun_azimuth", "s2:mean_solar_azimuth"}));
    item.sun_elevation = json_number(any_of(properties, {"view:sun_elevation", "eo:sun_elevation"}));
    item.baseline =
        json_number(any_of(properties, {"s2:processing_baseline", "sentinel:processing_baseline"}));
    if (!item.baseline)
        item.baseline = find_baseline(
            concat(item.id, ' ', any_of(properties, {"s2:product_uri", "sentinel:product_id"}).ToString()));
    item.offset_removed =
        any_of(properties, {"earthsearch:boa_offset_applied", "sentinel:boa_offset_applied"}).ToBool();
    item.footprint = footprint_of(json);

    std::string self;
    for (const CPLJSONObject &link : elements(member(json, "links")))
        if (member(link, "rel").ToString() == "self")
            self = member(link, "href").ToString();
    for (const CPLJSONObject &asset : member(json, "assets").GetChildren())
        if (const std::string href = member(asset, "href").ToString(); !href.empty())
            item.assets.push_back(asset_of(asset, locate(href, parent_folder(path), item.id, self)));
    return item;
}

} // namespace canopy
