#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <limits>
#include <span>
#include <vector>

namespace canopy {

/// The features of a few neighbouring pixels. Neighbours are alike, so a tree can often take them all down to
/// one leaf together.
class FeatureBatch {
public:
    static constexpr std::size_t capacity = 32;
    using Values = std::array<float, capacity>;

    explicit FeatureBatch(std::size_t features) : values_(features), lowest_(features), highest_(features) {}

    /// A missing feature counts as lower than any value.
    static float ordered(float value) {
        return std::isnan(value) ? std::numeric_limits<float>::lowest() : value;
    }

    std::size_t size() const { return size_; }
    void clear() { size_ = 0; }
    /// Adds one pixel, and says whether that has filled the batch.
    bool add(std::span<const float> features) {
        for (std::size_t i = 0; i < features.size(); ++i) {
            const float value = values_[i][size_] = ordered(features[i]);
            lowest_[i] = size_ == 0 || value < lowest_[i] ? value : lowest_[i];
            highest_[i] = size_ == 0 || value > highest_[i] ? value : highest_[i];
        }
        return ++size_ == capacity;
    }

    const Values &values(std::size_t feature) const { return values_[feature]; }
    float lowest(std::size_t feature) const { return lowest_[feature]; }
    float highest(std::size_t feature) const { return highest_[feature]; }

private:
    std::vector<Values> values_;
    std::vector<float> lowest_;
    std::vector<float> highest_;
    std::size_t size_ = 0;
};

/// A decision tree for two classes. It gives the share of positive training samples in a pixel's leaf.
struct Tree {
    struct Node {
        std::uint32_t feature = 0;
        float value = 0; ///< The threshold, or a leaf's share.
        std::uint32_t below =
            0; ///< The child for features up to the threshold; the other follows it. 0 in a leaf.
    };
    std::vector<Node> nodes;

    float predict(std::span<const float> features) const {
        const Node *node = nodes.data();
        while (node->below != 0)
            node = child(*node, FeatureBatch::ordered(features[node->feature]));
        return node->value;
    }

    void predict(const FeatureBatch &batch, FeatureBatch::Values &shares) const {
        const Node *shared = nodes.data();
        while (shared->below != 0 && (batch.lowest(shared->feature) > shared->value) ==
                                         (batch.highest(shared->feature) > shared->value))
            shared = child(*shared, batch.lowest(shared->feature));
        shares.fill(shared->value);
        for (std::size_t i = 0; i < batch.size() && shared->below != 0; ++i) {
            const Node *node = shared;
            while (node->below != 0)
                node = child(*node, batch.values(node->feature)[i]);
            shares[i] = node->value;
        }
    }

private:
    const Node *child(const Node &node, float value) const {
        return &nodes[node.below + (value > node.value ? 1 : 0)];
    }
};

using Trees = std::vector<Tree>;

inline FeatureBatch::Values mean_share(const Trees &trees, const FeatureBatch &batch) {
    FeatureBatch::Values sums{};
    FeatureBatch::Values shares;
    for (const Tree &tree : trees) {
        tree.predict(batch, shares);
        for (std::size_t i = 0; i < sums.size(); ++i)
            sums[i] += shares[i];
    }
    for (float &sum : sums)
        sum /= static_cast<float>(trees.size());
    return sums;
}

} // namespace canopy
