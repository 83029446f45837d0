#pragma once

#include <algorithm>
#include <numeric>
#include <vector>

namespace canopy {

/// Groups runs of pixels into connected patches, in order of their first pixel. A run has `y`, `x` and
/// `end()`, and they must be sorted by row, then column.
template <class Run>
std::vector<std::vector<Run>> connect(const std::vector<Run> &runs, bool diagonals) {
    // Each run points to an earlier one of its patch, and the first to itself.
    std::vector<std::size_t> parent(runs.size());
    std::iota(parent.begin(), parent.end(), 0);
    const auto root = [&](std::size_t i) {
        while (parent[i] != i)
            i = parent[i] = parent[parent[i]];
        return i;
    };
    const auto unite = [&](std::size_t a, std::size_t b) {
        a = root(a);
        b = root(b);
        parent[std::max(a, b)] = std::min(a, b);
    };
    const int slack = diagonals ? 1 : 0;
    for (std::size_t i = 0, above = 0; i < runs.size(); ++i) {
        const Run &run = runs[i];
        if (i > 0 && runs[i - 1].y == run.y && runs[i - 1].end() == run.x)
            unite(i - 1, i);
        while (runs[above].y < run.y - 1 ||
               (runs[above].y == run.y - 1 && runs[above].end() + slack <= run.x))
            ++above;
        for (std::size_t j = above; runs[j].y == run.y - 1 && runs[j].x < run.end() + slack; ++j)
            unite(j, i);
    }

    std::vector<std::vector<Run>> patches;
    std::vector<std::size_t> patch_of(runs.size());
    for (std::size_t i = 0; i < runs.size(); ++i) {
        patch_of[i] = root(i) == i ? patches.size() : patch_of[root(i)];
        if (patch_of[i] == patches.size())
            patches.emplace_back();
        patches[patch_of[i]].push_back(runs[i]);
    }
    return patches;
}

} // namespace canopy
