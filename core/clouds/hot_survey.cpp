#include "core/clouds/hot_survey.h"

#include "core/spectral/indices.h"
#include "core/support/text.h"

#include <numeric>

namespace canopy {
namespace {

constexpr std::size_t sample_size = 1U << 20U;
constexpr double progress_share = 0.05;

/// Pixels of the maximum composite of the observations, which for one observation is itself.
std::vector<BlueRed> sample(const Mosaics &mosaics, std::span<const std::size_t> indices, Task &task) {
    std::vector<BlueRed> pixels;
    for (const Window &block : mosaics.shuffled_blocks(indices)) {
        if (pixels.size() >= sample_size)
            break;
        Plane<BlueRed> highest(block, {-INFINITY, -INFINITY});
        for (const std::size_t index : indices) {
            task.reached(pixels.size(), sample_size);
            const Image image = mosaics.read(index, block, hot_bands());
            for (std::size_t i = 0; i < highest.size(); ++i)
                if (image.sky[i] != Sky::Missing)
                    highest[i] = {std::max(highest[i].blue, image[Band::Blue][i]),
                                  std::max(highest[i].red, image[Band::Red][i])};
        }
        std::copy_if(highest.begin(), highest.end(), std::back_inserter(pixels),
                     [](const BlueRed &pixel) { return pixel.blue > -INFINITY; });
    }
    return pixels;
}

HotRule rule_for(const ClearLine &line, const std::vector<BlueRed> &pixels, std::optional<double> threshold) {
    if (threshold)
        return {line, *threshold};
    std::vector<float> values;
    values.reserve(pixels.size());
    for (const auto hot = line.hot(); const BlueRed &pixel : pixels)
        values.push_back(hot(pixel.blue, pixel.red));
    return {line,
            std::clamp(knee(std::move(values)), HotOptions::lowest_automatic, HotOptions::highest_automatic)};
}

HotSurvey work_out(const Mosaics &mosaics, const std::vector<std::size_t> &indices, const HotOptions &options,
                   Pipeline &pipeline) {
    std::map<std::size_t, HotRule> rules;
    const auto given = [&](std::size_t index) {
        const auto monthly = options.monthly_thresholds.of(mosaics.stamps()[index].period);
        return monthly ? monthly : options.threshold;
    };
    std::optional<ClearLine> shared;
    const bool from_composite = options.line_source == ClearLineSource::Composite;
    if (from_composite) {
        pipeline.run(1, progress_share, [&](Task &task) -> Pipeline::Finish {
            return [&shared, line = fit_clear_line(sample(mosaics, indices, task))] { shared = line; };
        });
    } else {
        pipeline.run(indices.size(), progress_share, [&](Task &task) -> Pipeline::Finish {
            const std::size_t index = indices[task.index()];
            const std::vector<BlueRed> pixels = sample(mosaics, {&index, 1}, task);
            const auto line = fit_clear_line(pixels);
            if (!line)
                return {};
            return [&rules, index, rule = rule_for(*line, pixels, given(index))] { rules[index] = rule; };
        });
        std::vector<ClearLine> fitted;
        fitted.reserve(rules.size());
        for (const auto &[index, rule] : rules)
            fitted.push_back(rule.line);
        shared = options.fallback_line ? options.fallback_line : mean_line(fitted);
    }

    std::vector<std::size_t> borrowers;
    std::copy_if(indices.begin(), indices.end(), std::back_inserter(borrowers),
                 [&](std::size_t index) { return !rules.contains(index); });
    pipeline.run(borrowers.size(), progress_share, [&](Task &task) -> Pipeline::Finish {
        const std::size_t index = borrowers[task.index()];
        const auto pixels = given(index) ? std::vector<BlueRed>() : sample(mosaics, {&index, 1}, task);
        return [&rules, index, rule = rule_for(shared.value_or(ClearLine{}), pixels, given(index))] {
            rules[index] = rule;
        };
    });

    const char *borrowed = !shared                 ? "the default"
                           : from_composite        ? "from the composite"
                           : options.fallback_line ? "the fallback"
                                                   : "the mean of other dates";
    for (const auto &[index, rule] : rules) {
        const bool own = !std::binary_search(borrowers.begin(), borrowers.end(), index);
        pipeline.feedback().info(
            concat("HOT ", mosaics.stamps()[index].description(), ": clear line with slope ",
                   fixed(rule.line.slope, 4), " and intercept ", fixed(rule.line.intercept, 4), " (",
                   own ? "fitted" : borrowed, "), threshold ", fixed(rule.threshold, 4), "."));
    }
    return {std::move(rules), shared.value_or(ClearLine{})};
}

} // namespace

HotSurvey survey_hot(const Mosaics &mosaics, const std::vector<std::size_t> &indices,
                     const HotOptions &options, Pipeline &pipeline) {
    Metadata &settled = pipeline.settled();
    const auto key = [&](const char *what, std::size_t index) {
        return concat(what, " of ", mosaics.stamps()[index].description());
    };
    if (pipeline.tile() && settled.contains("Fallback line")) {
        HotSurvey survey{{}, ClearLine::parse(settled.at("Fallback line"), "STATISTICS")};
        for (const std::size_t index : indices) {
            const auto threshold = parse_number(lookup(settled, key("HOT threshold", index)));
            if (!threshold)
                throw Error("STATISTICS has no ", key("HOT threshold", index),
                            ". If the scenes have changed, save them again.");
            survey.rules[index] = {ClearLine::parse(lookup(settled, key("Clear line", index)), "STATISTICS"),
                                   *threshold};
        }
        return survey;
    }
    HotSurvey survey = work_out(mosaics, indices, options, pipeline);
    settled["Fallback line"] = survey.fallback_line.text();
    for (const auto &[index, rule] : survey.rules) {
        settled[key("Clear line", index)] = rule.line.text();
        settled[key("HOT threshold", index)] = exact(rule.threshold);
    }
    return survey;
}

SeriesPtr hot_series(const Mosaics &mosaics, const ImageryPtr &screened, const HotOptions &options,
                     Pipeline &pipeline) {
    std::vector<std::size_t> all(mosaics.size());
    std::iota(all.begin(), all.end(), 0);
    const auto hot = [screened, rules = survey_hot(mosaics, all, options, pipeline).rules](
                         std::size_t index, const Window &window) {
        return make_index(rules.at(index).line.hot(), Band::Blue, Band::Red)
            .of_clear(screened->read(index, window, hot_bands()));
    };
    return make_series(*screened, hot);
}

} // namespace canopy
