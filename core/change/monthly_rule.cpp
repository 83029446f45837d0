#include "core/change/monthly_rule.h"

#include "core/focal/window_count.h"
#include "core/output/legend.h"
#include "core/support/error.h"

namespace canopy {

void MonthlyRule::check() const {
    const int months = window.before + 1 + window.after;
    if (confirmations > months)
        throw Error("CONFIRMATIONS (", confirmations, ") is more than the ", months,
                    " months of the window.");
    if (neighbourhood % 2 == 0)
        throw Error("NEIGHBOURHOOD (", neighbourhood, ") must be odd, so that a pixel lies at its centre.");
    if (min_pixels > neighbourhood * neighbourhood)
        throw Error("MIN_PIXELS (", min_pixels, ") is more than a neighbourhood of ", neighbourhood, " by ",
                    neighbourhood, " holds.");
}

MonthlyTracker::MonthlyTracker(const Window &tile, const MonthlyRule &rule, const MonthSpan &span,
                               Month latest)
    : tile_(tile), rule_(rule), span_(span), latest_(latest), current_(span.first_read - 1),
      delay_(span.last_read - span.last), pixels_(tile.grown(rule.reach(), rule.reach())) {}

void MonthlyTracker::observe(Month month, const Plane<float> &values) {
    while (current_ + 1 < month)
        advance(nullptr);
    advance(values.data());
}

/// Moves on one month. `values` is null for a month with no image.
void MonthlyTracker::advance(const float *values) {
    current_ = current_ + 1;
    const auto threshold = static_cast<float>(rule_.threshold);
    const auto confirming = static_cast<float>(rule_.threshold / rule_.confirming_divisor);
    const bool mapped = span_.maps(current_);
    const bool just_before = current_ + 1 == span_.first;
    const auto month_number = static_cast<std::int16_t>(current_ - span_.first + 1);
    const unsigned due = 1U << delay_;

    for (std::size_t i = 0; i < pixels_.size(); ++i) {
        Pixel &pixel = pixels_[i];
        const float value = values != nullptr ? values[i] : no_value;
        pixel.seen = pixel.seen << 1U | (std::isnan(value) ? 0 : 1);
        pixel.confirming = pixel.confirming << 1U | (value >= confirming ? 1 : 0); // Eq. 10.
        pixel.detected = static_cast<std::uint16_t>(pixel.detected << 1U);
        pixel.ever_seen |= mapped && !std::isnan(value);
        if (value >= threshold) {
            pixel.already_open |= just_before;
            pixel.detected |= mapped ? 1 : 0;
            if (mapped && pixel.possible == 0) // Eq. 7.
                pixel.possible = month_number;
        }
        if ((pixel.detected & due) != 0 && pixel.adjusted == 0)
            judge(pixel);
    }
}

/// Eqs. 8 and 9, for the detection `delay_` months ago.
void MonthlyTracker::judge(Pixel &pixel) const {
    const Month detection = current_ - delay_;
    int frequency = 1;
    int undecided = 0;
    const auto tally = [&](int direction, int months) {
        const int reach = rule_.window.nearest_clear ? ConfirmationWindow::furthest : months;
        for (int distance = 1; distance <= reach && months > 0; ++distance) {
            const unsigned bit = 1U << (delay_ - direction * distance);
            const bool to_come = detection + direction * distance > latest_;
            if (rule_.window.nearest_clear && !to_come && (pixel.seen & bit) == 0)
                continue;
            --months;
            frequency += (pixel.confirming & bit) != 0 ? 1 : 0;
            undecided += to_come ? 1 : 0;
        }
    };
    tally(-1, rule_.window.before);
    tally(1, rule_.window.after);
    if (frequency >= rule_.confirmations)
        pixel.adjusted = static_cast<std::int16_t>(detection - span_.first + 1);
    else if (frequency + undecided >= rule_.confirmations)
        pixel.awaiting = true;
}

/// Cuts a map to the tile, less the disturbed pixels that have too few others around them.
void MonthlyTracker::keep_dense(Plane<std::int16_t> &map) const {
    const Plane<int> counts =
        window_count(flag_where(map, [](std::int16_t code) { return code > 0; }), rule_.reach(), tile_);
    map = map.reframed(tile_);
    for (std::size_t i = 0; i < map.size(); ++i)
        if (map[i] > 0 && counts[i] < rule_.min_pixels)
            map[i] = map_code::undisturbed;
}

MonthlyMaps MonthlyTracker::finish(const Flags &forest) && {
    while (current_ < span_.last_read)
        advance(nullptr);

    Plane<std::int16_t> possible(frame());
    Plane<std::int16_t> adjusted(frame());
    Plane<std::int16_t> hopeful(frame()); // The adjusted map, were every month to come to confirm.
    for (std::size_t i = 0; i < pixels_.size(); ++i) {
        const Pixel &pixel = pixels_[i];
        if (forest[i] == 0 || pixel.already_open) {
            possible[i] = adjusted[i] = map_code::not_forest;
        } else if (!pixel.ever_seen) {
            possible[i] = adjusted[i] = map_code::never_seen;
        } else {
            possible[i] = pixel.possible;
            adjusted[i] = pixel.adjusted;
            hopeful[i] = pixel.adjusted > 0 || pixel.awaiting ? 1 : 0;
        }
    }
    for (Plane<std::int16_t> *map : {&possible, &adjusted, &hopeful})
        keep_dense(*map);

    Plane<std::int16_t> status = possible;
    for (std::size_t i = 0; i < status.size(); ++i)
        if (possible[i] > 0)
            status[i] = adjusted[i] > 0  ? status_code::confirmed
                        : hopeful[i] > 0 ? status_code::awaiting
                                         : status_code::rejected;
    return {std::move(possible), std::move(adjusted), std::move(status)};
}

} // namespace canopy
