#pragma once

#include <map>
#include <string>
#include <vector>

namespace canopy {

/// What made a file.
struct Provenance {
    std::string algorithm;
    std::vector<std::pair<std::string, std::string>> parameters;

    static Provenance of(const std::map<std::string, std::string> &metadata);
    /// Without the parameters in which the tiles of one run may differ.
    Provenance of_whole_run() const;

    /// The metadata that every output carries: format, release, algorithm and parameters.
    std::map<std::string, std::string> metadata() const;
};

/// The release of Canopy.
const char *release();

/// The files of one run. They are written under hidden temporary names and take their own together, once all
/// are complete. Until then, and if the run fails, earlier files of those names stay as they were.
class Outputs {
public:
    explicit Outputs(Provenance provenance) : provenance_(std::move(provenance)) {}
    ~Outputs();
    Outputs(const Outputs &) = delete;
    Outputs &operator=(const Outputs &) = delete;

    const Provenance &provenance() const { return provenance_; }

    /// Makes sure, before any work is done, that `path` can be written and is not taken by another output.
    void reserve(const std::string &path);
    /// Throws if an output would replace this input. Outputs reserved later are checked too.
    void protect(const std::string &input);
    /// The same for a state, which only its `successor` may replace. That takes its name last, so that a run
    /// killed
    /// before then can be repeated.
    void protect_state(const std::string &state, const std::string &successor);

    /// Makes `path` a second name of the file `existing`, or a copy where it cannot be.
    void link(const std::string &existing, const std::string &path);

    /// Where to write what will become `path`.
    std::string stage(const std::string &path);
    void write_text(const std::string &path, const std::string &content);
    /// If GDAL has put a file beside a staged one, as it does for unusual coordinate systems, keeps it too.
    void adopt_sidecar(const std::string &staged, const std::string &suffix);

    void commit();

private:
    Provenance provenance_;
    std::map<std::string, std::string> temporary_paths_; ///< By the final path.
    std::vector<std::string> inputs_;
    std::vector<std::string> replaced_; ///< Final paths that exist already.
    std::vector<std::string> new_folders_;
    std::string last_;
};

} // namespace canopy
