#pragma once

#include "core/scenes/scene.h"
#include "core/support/feedback.h"

namespace canopy {

/// What a search for scenes has turned up.
struct Findings {
    std::vector<Scene> scenes;
    std::map<std::string, std::vector<std::string>> skipped; ///< Files, by the reason.

    void skip(const std::string &path, const std::string &reason) { skipped[reason].push_back(path); }
    void add(Findings more);

    /// Logs what was recognised, how it is scaled and what was skipped, and returns the scenes in order of
    /// date and name. Throws if there are none; `place` names where the search was made.
    std::vector<Scene> conclude(const std::string &place, Feedback &feedback) &&;
};

void sort_scenes(std::vector<Scene> &scenes);

} // namespace canopy
