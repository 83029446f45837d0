#pragma once

#include "core/scenes/scene.h"
#include "core/support/feedback.h"

namespace canopy {

/// What a search for scenes has turned up.
struct Findings {
    std::vector<Scene> scenes;
    std::map<std::string, std::vector<std::string>> skipped; ///< Files, by the reason.
    std::map<std::string, std::vector<std::string>> doubts;  ///< Scenes, by what had to be assumed of them.

    std::vector<std::string> documents; ///< Files that were read for what they say of the scenes.

    void skip(const std::string &path, const std::string &reason) { skipped[reason].push_back(path); }
    void add(Findings more);
    /// Findings of one scene, or of one file that is skipped.
    static Findings of(Scene scene);
    static Findings skipping(const std::string &path, const std::string &reason);

    /// Logs what was recognised, how it is scaled and what was skipped, and returns the scenes in order of
    /// date and name. Throws if there are none; `place` names where the search was made.
    std::vector<Scene> conclude(const std::string &place, Feedback &feedback) &&;
};

} // namespace canopy
