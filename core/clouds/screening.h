#pragma once

#include "core/clouds/hot_survey.h"

namespace canopy {

class CloudModel;

enum class CloudScreen : std::uint8_t {
    Auto,     ///< The provider's quality layer where a scene has one, else HOT.
    Provider, ///< The quality layer alone.
    Hot,      ///< HOT alone.
    None,
};

struct Screening {
    CloudScreen screen = CloudScreen::Auto;
    std::optional<RasterSource> clouds{}; ///< Always applied as well. It keeps Auto from using HOT.
    double cloud_buffer = 0;              ///< Metres around cloud and shadow.
    double edge_buffer = 0;               ///< Metres to cut from the edge of a Landsat swath.
    HotOptions hot{};
    std::shared_ptr<const CloudModel> model{}; ///< Adds its clouds to those of HOT.
};

/// What to screen, and where.
struct ScreeningScope {
    Grid grid;
    Window region;
    Window reach;     ///< Around the region. Observations that miss it are left out.
    Bands bands;      ///< Those that will be read.
    DateRange period; ///< The cloud stack must cover these dates; others are only context.
};

struct ScreenedScenes {
    std::shared_ptr<const Mosaics> mosaics; ///< All of them.
    std::vector<std::size_t> kept;
    ImageryPtr screened; ///< Those kept.
    HotSurvey survey;
};

/// Opens the scenes as a series of observations with their clouds marked.
ScreenedScenes screen_scenes(std::vector<Scene> scenes, const ScreeningScope &scope,
                             const Screening &screening, Pipeline &pipeline);

} // namespace canopy
