#include "core/clouds/screening.h"

#include "core/clouds/cloud_model.h"
#include "core/clouds/cloud_stack.h"
#include "core/focal/wide_buffer.h"
#include "core/raster/ground.h"
#include "core/support/error.h"
#include "core/support/vectorised.h"

namespace canopy {
namespace {

CANOPY_VECTORISED void apply_hot(const HotRule &rule, Image &image, std::size_t first, std::size_t count) {
    const auto hot = rule.line.hot();
    const auto threshold = static_cast<float>(rule.threshold);
    const float *blue = image[Band::Blue].data();
    const float *red = image[Band::Red].data();
    Sky *sky = image.sky.data();
    for (std::size_t i = first; i < first + count; ++i) {
        const Sky verdict = hot(blue[i], red[i]) > threshold ? Sky::Cloud : Sky::Clear;
        sky[i] = sky[i] == Sky::Unchecked ? verdict : sky[i];
    }
}

class Screened final : public Imagery {
public:
    Screened(ImageryPtr mosaics, std::map<std::size_t, SiteRules> rules,
             std::shared_ptr<const CloudModel> model, std::optional<CloudStack> clouds, const Buffer &buffer)
        : Imagery(*mosaics), mosaics_(std::move(mosaics)), rules_(std::move(rules)), model_(std::move(model)),
          clouds_(std::move(clouds)) {
        if (!buffer.empty())
            buffer_.emplace(buffer, [this](std::size_t index, const Window &window) {
                return flag_where(unbuffered(index, window, {}).sky, [](Sky sky) { return obscured(sky); });
            });
    }

    Image read(std::size_t index, const Window &window, const Bands &bands) const override {
        Image image = unbuffered(index, window, bands);
        if (buffer_) {
            const Flags near = buffer_->around(index, window);
            std::transform(
                near.begin(), near.end(), image.sky.begin(), image.sky.begin(),
                [](std::uint8_t close, Sky sky) { return close != 0 && usable(sky) ? Sky::Cloud : sky; });
        }
        return image;
    }

private:
    Image unbuffered(std::size_t index, const Window &window, const Bands &bands) const {
        const auto rule = rules_.find(index);
        Image image = mosaics_->read(
            index, window, rule == rules_.end() ? bands : joined(bands, model_ ? four_bands() : hot_bands()));
        if (rule != rules_.end()) {
            for_each_rule(rule->second, window,
                          [&](const HotRule &own, std::size_t first, std::size_t count) {
                              apply_hot(own, image, first, count);
                          });
            if (model_)
                model_->mask(image, stamps()[index].period);
        }
        if (clouds_ && clouds_->covers(index))
            clouds_->apply(index, image.sky);
        return image;
    }

    ImageryPtr mosaics_;
    std::map<std::size_t, SiteRules> rules_;
    std::shared_ptr<const CloudModel> model_;
    std::optional<CloudStack> clouds_;
    std::optional<WideBuffer> buffer_;
};

bool has_unchecked_scene(const Mosaics &mosaics, std::size_t index) {
    const Mosaics::Readers &readers = mosaics.scenes_of(index);
    return std::any_of(readers.begin(), readers.end(),
                       [](const auto &reader) { return !reader->scene().quality; });
}

bool has_hot_bands(const Mosaics &mosaics, std::size_t index) {
    const Mosaics::Readers &readers = mosaics.scenes_of(index);
    return std::all_of(readers.begin(), readers.end(), [](const auto &reader) {
        return reader->scene().bands.contains(Band::Blue) && reader->scene().bands.contains(Band::Red);
    });
}

void require_hot_bands(const Mosaics &mosaics, std::size_t index) {
    try {
        for (const auto &reader : mosaics.scenes_of(index))
            for (const Band band : hot_bands())
                reader->scene().band(band);
    } catch (const Error &error) {
        throw Error(error.what(),
                    " HOT needs blue and red to find clouds. Give CLOUDS, or set CLOUD_SCREEN to none.");
    }
}

} // namespace

ScreenedScenes screen_scenes(std::vector<Scene> scenes, const ScreeningScope &scope,
                             const Screening &screening, Pipeline &pipeline) {
    const CloudScreen screen = screening.screen;
    const Buffer buffer(screening.cloud_buffer, Ground(scope.grid).pixel_size());
    if (screen == CloudScreen::Hot || screen == CloudScreen::None)
        for (Scene &scene : scenes)
            scene.quality.reset();
    const auto mosaics =
        Mosaics::open(scenes, scope.grid, scope.region, scope.bands, screening.edge_buffer, pipeline);
    const std::vector<std::size_t> kept = mosaics->indices_touching(scope.reach);
    std::optional<CloudStack> clouds;
    if (screening.clouds)
        clouds.emplace(*screening.clouds, *mosaics, scope.period, scope.region, pipeline.feedback());

    std::vector<std::size_t> for_hot;
    std::vector<std::size_t> lenders;
    std::vector<std::string> unscreened;
    for (std::size_t index = 0; index < mosaics->size(); ++index) {
        const bool unchecked = has_unchecked_scene(*mosaics, index) && !(clouds && clouds->covers(index));
        const bool by_hot = screen == CloudScreen::Hot || (screen == CloudScreen::Auto && unchecked);
        if (!mosaics->stamps()[index].touches(scope.reach)) {
            if (by_hot && has_hot_bands(*mosaics, index))
                lenders.push_back(index);
        } else if (by_hot) {
            require_hot_bands(*mosaics, index);
            for_hot.push_back(index);
        } else if (screen == CloudScreen::Provider && unchecked) {
            unscreened.push_back(mosaics->stamps()[index].description());
        }
    }
    if (!unscreened.empty())
        pipeline.feedback().warn(
            concat("No quality layer, so clouds are not masked in ", abridge(unscreened), "."));

    HotSurvey survey{{}, screening.hot.fallback_line.value_or(ClearLine{})};
    if (!for_hot.empty())
        survey = survey_hot(*mosaics, for_hot, lenders, screening.hot, pipeline);
    const auto screened =
        std::make_shared<Screened>(mosaics, survey.rules, screening.model, std::move(clouds), buffer);
    return {mosaics, kept, only(screened, kept), std::move(survey)};
}

} // namespace canopy
