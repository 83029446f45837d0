#include "core/output/outputs.h"

#include "core/raster/stored_format.h"
#include "core/support/paths.h"

#include <cpl_json.h>

#include <algorithm>
#include <filesystem>
#include <random>

#include <fcntl.h>
#include <unistd.h>

namespace canopy {
namespace {

namespace fs = std::filesystem;

void refuse_if_same(const std::string &output, const std::string &input) {
    std::error_code ignored;
    if (fs::equivalent(output, input, ignored))
        throw Error("The output ", output, " is also an input. Choose another name.");
}

/// Without this, a power cut soon after the rename could leave an empty file under the final name.
void flush_to_disk(const std::string &temporary, const std::string &path) {
    const int descriptor = ::open(temporary.c_str(), O_RDONLY);
    // Some network file systems cannot do it at all, which is no reason to fail.
    const int failure = descriptor < 0 || (::fsync(descriptor) != 0 && errno != EINVAL) ? errno : 0;
    if (descriptor >= 0)
        ::close(descriptor);
    if (failure != 0)
        throw Error("Cannot write ", path, ": ", std::generic_category().message(failure));
}

} // namespace

const char *release() {
    return CANOPY_VERSION;
}

std::map<std::string, std::string> Provenance::metadata() const {
    CPLJSONObject values;
    for (const auto &[name, value] : parameters)
        values.Add(name, value);
    return {{stored_format::version_key, concat(stored_format::version)},
            {stored_format::release_key, release()},
            {stored_format::algorithm_key, algorithm},
            {stored_format::parameters_key, values.Format(CPLJSONObject::PrettyFormat::Plain)}};
}

Provenance Provenance::of(const std::map<std::string, std::string> &metadata) {
    Provenance provenance;
    CPLJSONDocument values;
    if (metadata.contains(stored_format::algorithm_key) && metadata.contains(stored_format::parameters_key) &&
        values.LoadMemory(metadata.at(stored_format::parameters_key))) {
        provenance.algorithm = metadata.at(stored_format::algorithm_key);
        for (const CPLJSONObject &value : values.GetRoot().GetChildren())
            provenance.parameters.emplace_back(value.GetName(), value.ToString());
    }
    return provenance;
}

Provenance Provenance::of_whole_run() const {
    Provenance whole = *this;
    std::erase_if(whole.parameters, [](const auto &parameter) {
        return parameter.first == "TILE" || parameter.first == "STATISTICS" || parameter.first == "THREADS" ||
               parameter.first == "TILE_SIZE";
    });
    return whole;
}

Outputs::~Outputs() {
    std::error_code ignored;
    for (const auto &[path, temporary] : temporary_paths_)
        for (const char *sidecar : {"", ".aux.xml", "-journal"})
            fs::remove(temporary + sidecar, ignored);
    for (auto folder = new_folders_.rbegin(); folder != new_folders_.rend(); ++folder)
        fs::remove(*folder, ignored);
}

void Outputs::reserve(const std::string &path) {
    if (temporary_paths_.contains(absolute_path(path)))
        throw Error("Two outputs are both named ", path, ".");
    stage(path);
}

void Outputs::protect(const std::string &input) {
    for (const std::string &output : replaced_)
        refuse_if_same(output, input);
    inputs_.push_back(input);
}

void Outputs::protect_state(const std::string &state, const std::string &successor) {
    last_ = successor.empty() ? "" : absolute_path(successor);
    std::error_code absent;
    if (fs::equivalent(state, successor, absent))
        std::erase(replaced_, last_);
    protect(state);
}

void Outputs::link(const std::string &existing, const std::string &path) {
    std::error_code failure;
    if (fs::equivalent(existing, path, failure))
        return;
    const std::string temporary = stage(path);
    fs::create_hard_link(existing, temporary, failure);
    if (failure)
        fs::copy_file(existing, temporary, failure);
    if (failure)
        throw Error("Cannot write ", path, ": ", failure.message());
}

std::string Outputs::stage(const std::string &path) {
    const std::string target = absolute_path(path);
    if (const auto staged = temporary_paths_.find(target); staged != temporary_paths_.end())
        return staged->second;
    if (target.starts_with("/vsi") || is_folder(target))
        throw Error("Cannot write ", path, ": an output must be a file on a disk.");
    if (path_exists(target)) {
        for (const std::string &input : inputs_)
            refuse_if_same(target, input);
        replaced_.push_back(target);
    }
    std::error_code failure;
    fs::path folder;
    for (const fs::path &name : fs::path(target).parent_path())
        if (fs::create_directory(folder /= name, failure))
            new_folders_.push_back(folder.string());

    std::string temporary =
        (folder / concat('.', file_name(target), '.', std::random_device()(), ".partial")).string();
    const int descriptor = ::open(temporary.c_str(), O_WRONLY | O_CREAT | O_EXCL, 0666);
    if (descriptor < 0)
        throw Error("Cannot write ", path, ": ",
                    failure ? failure.message() : std::generic_category().message(errno));
    ::close(descriptor);
    // Some GDAL drivers refuse a file that exists.
    fs::remove(temporary, failure);
    return temporary_paths_[target] = temporary;
}

void Outputs::write_text(const std::string &path, const std::string &content) {
    write_file(stage(path), content);
}

void Outputs::adopt_sidecar(const std::string &staged, const std::string &suffix) {
    for (const auto &[path, temporary] : temporary_paths_)
        if (temporary == staged && path_exists(staged + suffix))
            temporary_paths_[path + suffix] = staged + suffix;
}

void Outputs::commit() {
    for (const auto &[path, temporary] : temporary_paths_)
        flush_to_disk(temporary, path);
    std::vector<std::pair<std::string, std::string>> renames(temporary_paths_.begin(),
                                                             temporary_paths_.end());
    std::stable_partition(renames.begin(), renames.end(),
                          [&](const auto &file) { return last_.empty() || !file.first.starts_with(last_); });
    for (const auto &[path, temporary] : renames) {
        std::error_code failure;
        fs::rename(temporary, path, failure);
        if (failure)
            throw Error("Cannot write ", path, ": ", failure.message());
        // Statistics, overviews and journals of an earlier file would be taken for the new one's. Our own
        // sidecar sorts after its file, and so arrives after this.
        for (const char *sidecar : {".aux.xml", ".ovr", "-wal", "-shm"})
            fs::remove(path + sidecar, failure);
    }
    temporary_paths_.clear();
    new_folders_.clear();
}

} // namespace canopy
