#include "algorithms/algorithms.h"
#include "algorithms/common/scene_inputs.h"
#include "core/clouds/cloud_stack.h"
#include "core/output/stack_writer.h"

namespace canopy {
namespace {

class HotMask final : public Algorithm {
public:
    About about() const override {
        return {"hotmask",
                Group::Clouds,
                tr("Mask clouds and haze (HOT)"),
                tr("cloud,haze,mask,screen,hot"),
                {tr("Finds cloud and haze from the blue and red bands, for images with no quality layer."),
                 tr("Clear land lies along a line when red is plotted against blue, and cloud lies off it. "
                    "The distance from "
                    "that line is the haze optimal transformation, HOT. The line and threshold of each date "
                    "are in the log."),
                 tr("The result has a band for each date: 0 clear, 1 cloud, 255 no data. HOT does not find "
                    "shadows. Give the "
                    "result to other algorithms as their cloud stack. For monthly maps, let it run from the "
                    "month before "
                    "your period to the third after it."),
                 tr("Method: Zhang, Guindon and Cihlar (2002), with the automatic line and threshold of Wang "
                    "and others "
                    "(2021).")}};
    }

    void declare(Parameters &parameters) override {
        HotOptions &hot = scenes_.screening().hot;
        scenes_.declare_scenes(parameters);
        parameters.number({"THRESHOLD", tr("HOT threshold"),
                           tr("Cloud lies above it; 0.016 to 0.028 is usual. If not set, it is found for "
                              "each date, between 0.022 and 0.1.")},
                          hot.threshold, {-1, 1});
        parameters.choice({"CLEAR_LINE", tr("Fit the clear line to"),
                           tr("observation: each date has its own line. composite: one line from the "
                              "brightest values of all "
                              "dates, as in the monthly paper."),
                           Level::Advanced},
                          hot.line_source, {"observation", "composite"});
        scenes_.declare_cloud_stack(parameters);
        parameters.raster_output({"OUTPUT", tr("Clouds")}, output_, Need::Required);
    }

    void run(Job &job) override {
        scenes_.screening().screen = CloudScreen::Hot;
        const Study study = open_study(scenes_.request(job), hot_bands(), job.pipeline());
        write_stack(*study.deliver(cloud_codes(study.imagery, hot_bands())), output_, PixelType::Byte,
                    Legend::of_clouds(), job);
    }

private:
    SceneInputs scenes_;
    std::string output_;
};

} // namespace

AlgorithmPtr make_hot_mask() {
    return std::make_unique<HotMask>();
}

} // namespace canopy
