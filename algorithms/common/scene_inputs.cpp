#include "algorithms/common/scene_inputs.h"

#include "algorithms/common/shared_parameters.h"
#include "core/products/folder.h"
#include "core/support/error.h"

namespace canopy {

void SceneInputs::declare_scenes(Parameters &parameters) {
    parameters.catalogue({"SCENES", tr("Catalogue of scenes"),
                          tr("Made by Catalogue scenes. Filter or select its rows to choose scenes.")},
                         catalogue_);
    parameters.folder(
        {"FOLDER", tr("Or a folder of scenes"), tr("It is searched with all the folders below it.")},
        folder_);
    declare_period(parameters, request_.period);
    parameters.extent({"EXTENT", tr("Extent"),
                       tr("Imagery just outside it is still used, so the edges come out as in a larger run."),
                       Level::Advanced},
                      request_.extent);
    parameters.raster(
        {"GRID", tr("Template for the grid"),
         tr("Results get this raster's coordinate system, pixels and extent, and not the scenes' own."),
         Level::Advanced},
        request_.grid);
}

void SceneInputs::declare_cloud_stack(Parameters &parameters) {
    parameters.raster(
        {"CLOUDS", tr("Cloud stack"),
         tr("A band for each date: 0 clear, 1 cloud, 2 shadow, 255 no data. It is applied on top of the "
            "cloud screen."),
         Level::Advanced},
        request_.screening.clouds);
    parameters.number(
        {"CLOUD_BUFFER", tr("Buffer around clouds (m)"),
         tr("Also masks this much ground around cloud and shadow, where thin edges escape the masks."),
         Level::Advanced},
        request_.screening.cloud_buffer, {0, 100'000});
}

void SceneInputs::declare(Parameters &parameters) {
    declare_scenes(parameters);
    declare_forest(parameters, request_.forest);
    parameters.choice(
        {"CLOUD_SCREEN", tr("Cloud screen"),
         tr("auto: the provider's quality layer where a scene has one, else the cloud stack, else the HOT "
            "haze index. provider: the quality layer alone. hot: HOT alone. none: neither.")},
        request_.screening.screen, {"auto", "provider", "hot", "none"});
    declare_cloud_stack(parameters);
}

StudyRequest SceneInputs::request(Job &job) const {
    if (catalogue_.has_value() == !folder_.empty())
        throw Error("Give either SCENES, a catalogue, or FOLDER", catalogue_ ? ", but not both." : ".");
    request_.period.check_order();
    StudyRequest request = request_;
    request.origin = catalogue_ ? catalogue_->name : folder_;
    request.scenes = catalogue_ ? read_catalogue(*catalogue_)
                                : search_folder(folder_, {}, job.pipeline()).conclude(folder_, job);
    protect_scenes(request.scenes, job);
    return request;
}

void protect_scenes(const std::vector<Scene> &scenes, Job &job) {
    for (const Scene &scene : scenes)
        for (const std::string &path : scene.files())
            job.outputs().protect(path);
}

} // namespace canopy
