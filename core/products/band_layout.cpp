#include "core/products/band_layout.h"

#include "core/scenes/quality.h"
#include "core/support/error.h"

namespace canopy {
namespace {

constexpr const char *how_to_state = " Name the bands in order with BANDS, for example blue,green,red,nir.";

int find_alpha(const RasterFile &file) {
    const BandInfo &last = file.band(file.band_count());
    return last.alpha || lower(last.description) == "alpha" ? file.band_count() : 0;
}

/// Nothing if the descriptions do not name bands.
std::optional<std::map<Band, int>> from_descriptions(const RasterFile &file, std::string_view platform) {
    std::vector<BandToken> tokens;
    std::vector<int> numbers;
    bool merely_counted = true;
    for (int number = 1; number <= file.band_count(); ++number) {
        if (const auto token = BandToken::from_description(file.band(number).description)) {
            tokens.push_back(*token);
            numbers.push_back(number);
            merely_counted = merely_counted && token->number == number;
        }
    }
    const std::string sensor =
        has_band_numbers(platform) ? std::string(platform) : platform_implied_by(tokens);
    if (tokens.empty() || (merely_counted && sensor.empty()))
        return std::nullopt;
    if (merely_counted && (tokens.size() == 6 || (tokens.size() == 4 && tokens[0].on(sensor) != Band::Blue)))
        throw Error(file.path(), " has bands B1 to B", tokens.size(), ", which could be the numbers of ",
                    sensor, " or a mere count.", how_to_state);
    std::map<Band, int> bands;
    for (const auto &[band, index] : assign_tokens(tokens, sensor))
        bands[band] = numbers[index];
    if (bands.empty())
        throw Error(file.path(),
                    " has numbered bands, and its name does not say which sensor's numbers they are.",
                    how_to_state);
    return bands;
}

/// Whether the descriptions say no more than "Band 3" or "layer.3".
bool unnamed(const RasterFile &file, int count) {
    for (int number = 1; number <= count; ++number) {
        const std::string &description = file.band(number).description;
        if (!description.empty() && description.find_first_of("0123456789") == std::string::npos)
            return false;
    }
    return true;
}

} // namespace

BandLayout parse_band_list(std::string_view text) {
    BandLayout layout;
    std::string spaced;
    // An empty place between two commas stands for a band to skip.
    for (const char letter : lower(text)) {
        if (letter == ',' && (trim(spaced).empty() || trim(spaced).ends_with(',')))
            spaced += '-';
        spaced += letter;
    }
    int place = 0;
    for (const std::string &item : split(spaced, ",; \t|")) {
        ++place;
        const std::size_t equals = item.find('=');
        const std::string name = item.substr(0, equals);
        if (name == "-" || name == "_" || name == "alpha")
            continue;
        const auto token = BandToken::from_description(name);
        const int number =
            equals == std::string::npos ? place : parse_integer(item.substr(equals + 1)).value_or(0);
        if (const QualityCoding *coding = QualityCoding::find(name); coding != nullptr && number >= 1) {
            layout.quality = coding;
            layout.quality_number = number;
            continue;
        }
        if (!token || !token->named || number < 1)
            throw Error("\"", item, "\" in the band list \"", text,
                        "\" is none of blue, green, red, nir, swir1, swir2, mask, - (to skip a band) or, "
                        "say, nir=8.");
        if (!layout.numbers.emplace(*token->named, number).second)
            throw Error("The band list \"", text, "\" names ", name_of(*token->named), " twice.");
    }
    if (layout.numbers.empty())
        throw Error("The band list \"", text, "\" names no band.");
    return layout;
}

BandLayout find_band_layout(const RasterFile &file, std::string_view platform, std::string_view stated) {
    BandLayout layout = stated.empty() ? BandLayout{} : parse_band_list(stated);
    layout.alpha = find_alpha(file);
    const int count = file.band_count() - (layout.alpha != 0 ? 1 : 0);
    if (stated.empty())
        layout.numbers = from_descriptions(file, platform).value_or(layout.numbers);
    for (int number = 1; number <= file.band_count() && layout.quality == nullptr; ++number)
        if ((layout.quality = coding_named_in(file.band(number).description, platform)) != nullptr)
            layout.quality_number = number;
    if (layout.quality != nullptr)
        file.require_band(layout.quality_number);
    if (layout.numbers.empty() && (count == 4 || count == 6) && unnamed(file, count)) {
        for (int i = 0; i < count; ++i)
            layout.numbers[all_bands.at(i)] = i + 1;
    } else if (layout.numbers.empty()) {
        throw Error(file.path(), " has ", counted(count, "band"), layout.alpha != 0 ? " besides alpha" : "",
                    ", and nothing says which is which. Unnamed bands must be 4 (blue, green, red, nir) or 6 "
                    "(and swir1, swir2), so one may be missing.",
                    how_to_state);
    }
    for (const auto &[band, number] : layout.numbers) {
        if (number > file.band_count())
            throw Error(file.path(), " has no band ", number, " for ", name_of(band), ": it has ",
                        counted(file.band_count(), "band"), ".");
        // GDAL marks the fourth band of a Byte file as alpha, even where it holds NIR.
        if (number == layout.alpha)
            layout.alpha = 0;
    }
    return layout;
}

} // namespace canopy
