#include "core/products/product.h"

#include "core/products/names.h"
#include "core/support/date_text.h"
#include "core/support/error.h"
#include "core/support/paths.h"

namespace canopy {
namespace {

constexpr std::array kinds{&landsat_product, &sentinel2_product, &theia_product, &hls_product,
                           &planetscope_product};

std::pair<const ProductKind *, std::optional<Claim>> find_kind(const std::string &path) {
    for (const ProductKind *kind : kinds)
        if (auto claim = kind->claim(path))
            return {kind, std::move(claim)};
    return {};
}

} // namespace

std::string ProductFiles::find(std::initializer_list<std::string> roles) const {
    for (const std::string &role : roles)
        if (const auto found = by_role.find(role); found != by_role.end())
            return found->second;
    return "";
}

std::optional<Claim> claim_of(const std::string &path) {
    return find_kind(path).second;
}

bool Deliveries::take(const std::string &path) {
    const auto [kind, claim] = find_kind(path);
    if (!claim || claim->role.empty())
        return claim.has_value();
    const auto [entry, is_new] = index_.try_emplace({claim->folder, claim->id}, deliveries_.size());
    if (is_new)
        deliveries_.push_back({kind, {claim->id, claim->folder, {}}, {}});
    Delivery &delivery = deliveries_[entry->second];
    // The plainest name is the provider's own, and the others are copies.
    std::string &held = delivery.files.by_role[claim->role];
    if (!held.empty())
        delivery.surplus.push_back(path.size() < held.size() ? held : path);
    if (held.empty() || path.size() < held.size())
        held = path;
    return true;
}

Findings Deliveries::read(std::size_t index, const SceneOverrides &overrides) const {
    const Delivery &delivery = deliveries_[index];
    Findings findings = delivery.kind->read(delivery.files);
    for (const auto &[role, path] : delivery.files.by_role)
        findings.documents.push_back(path);
    for (const std::string &path : delivery.surplus)
        findings.skip(path, "a second file for the same band of a product");
    if (!findings.scenes.empty() && findings.scenes.front().bands.empty())
        return Findings::skipping(delivery.files.any(), "its product has none of the bands that Canopy uses");
    for (Scene &scene : findings.scenes) {
        scene.footprint = RasterFile({scene.bands.begin()->second.path}).grid().outline(Crs::wgs84());
        if (!scene.quality)
            findings.doubts["The provider's quality layer is missing, so clouds must be found another way"]
                .push_back(scene.name);
        overrides.apply(scene);
    }
    return findings;
}

Period period_of(const ProductFiles &files) {
    if (const auto period = find_period(files.id))
        return *period;
    throw Error("The name of ", files.any(), " holds no valid date.");
}

std::optional<std::string> band_role(std::string_view word) {
    const auto token = BandToken::from_word(word);
    if (!token || token->number == 0)
        return std::nullopt;
    return token->number == BandToken::b8a ? "b8a" : concat('b', token->number);
}

void add_numbered_bands(Scene &scene, const ProductFiles &files, const std::string &prefix,
                        const Scaling &scaling) {
    std::vector<BandToken> tokens;
    std::vector<std::string> paths;
    for (const auto &[role, path] : files.by_role) {
        if (const auto token =
                role.starts_with(prefix) ? BandToken::from_word(role.substr(prefix.size())) : std::nullopt) {
            tokens.push_back(*token);
            paths.push_back(path);
        }
    }
    for (const auto &[band, index] : assign_tokens(tokens, scene.platform))
        scene.bands.try_emplace(band, BandSource{paths[index], 1, scaling});
}

} // namespace canopy
