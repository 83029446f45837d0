#include "core/scenes/folder.h"

#include "core/scenes/loose_rasters.h"
#include "core/support/error.h"
#include "core/support/paths.h"

#include <filesystem>
#include <set>

namespace canopy {
namespace {

namespace fs = std::filesystem;

std::vector<std::string> list_files(const std::string &root, const Feedback &feedback) {
    std::vector<std::string> files;
    std::set<fs::path> visited; // Links may lead back up the tree.
    for (std::vector<fs::path> folders{root}; !folders.empty();) {
        if (feedback.cancelled())
            throw Cancelled();
        const fs::path folder = folders.back();
        folders.pop_back();
        std::error_code failure;
        const fs::directory_iterator entries(folder, failure);
        if (failure)
            throw Error("Cannot list the folder ", folder.generic_string(), ": ", failure.message(), ".");
        if (!visited.insert(fs::canonical(folder)).second)
            continue;
        for (const fs::directory_entry &entry : entries) {
            const std::string name = entry.path().filename().string();
            if (name.starts_with('.') || name == "__MACOSX" || name == "lost+found")
                continue;
            if (entry.is_directory(failure))
                folders.push_back(entry.path());
            else
                files.push_back(entry.path().generic_string());
        }
    }
    std::sort(files.begin(), files.end());
    return files;
}

} // namespace

Findings search_folder(const std::string &folder, const SceneOverrides &overrides, Pipeline &pipeline) {
    const std::string root = absolute_path(folder);
    std::vector<LooseRaster> rasters;
    for (const std::string &path : list_files(root, pipeline.feedback()))
        if (may_be_imagery(path))
            rasters.push_back({RasterSource{path}, path.substr(root.rfind('/') + 1)});
    return read_loose_rasters(rasters, overrides, pipeline);
}

Findings read_layers(const std::vector<RasterSource> &layers, const SceneOverrides &overrides,
                     Pipeline &pipeline) {
    std::vector<LooseRaster> rasters;
    rasters.reserve(layers.size());
    for (const RasterSource &layer : layers)
        rasters.push_back({layer, concat(file_name(parent_folder(layer.path)), '/', file_name(layer.path))});
    return read_loose_rasters(rasters, overrides, pipeline);
}

} // namespace canopy
