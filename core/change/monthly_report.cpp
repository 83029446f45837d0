#include "core/change/monthly_report.h"

#include "core/change/monthly_rule.h"
#include "core/output/report.h"
#include "core/raster/ground.h"
#include "core/support/text.h"

namespace canopy {
namespace {

using Cell = Report::Cell;

Cell hectares(double area) {
    return Cell::number(area, 2);
}

Cell class_name(const Legend::Entry &entry) {
    return {entry.label, false, entry.colour};
}

std::vector<Report::Row> area_rows(const MonthlySummary &summary, const Legend &legend) {
    std::vector<Report::Row> rows;
    const auto add = [&](const Cell &name, int code) {
        rows.push_back(
            {name, hectares(summary.adjusted.hectares(code)), hectares(summary.possible.hectares(code))});
    };
    for (const Legend::Entry &entry : legend.entries)
        if (entry.value > 0)
            add(class_name(entry), static_cast<int>(entry.value));
    rows.push_back({{"All disturbance"},
                    hectares(summary.adjusted.disturbed_hectares()),
                    hectares(summary.possible.disturbed_hectares())});
    for (const Legend::Entry &entry : legend.entries)
        if (entry.value <= 0)
            add(class_name(entry), static_cast<int>(entry.value));
    add({"Never seen clear", false, 0xffffff}, map_code::never_seen);
    return rows;
}

std::vector<Report::Row> status_rows(const MapSummary &status) {
    std::vector<Report::Row> rows;
    for (const Legend::Entry &entry : status_legend().entries)
        if (entry.value > 0)
            rows.push_back({class_name(entry), hectares(status.hectares(static_cast<int>(entry.value)))});
    return rows;
}

std::vector<Report::Row> clear_rows(const MonthlySummary &summary, const MonthSpan &span) {
    std::vector<Report::Row> rows;
    for (Month month = span.first_read; month <= span.last_read; month = month + 1) {
        const Cell name{concat(month.words(), span.maps(month)     ? ""
                                              : month < span.first ? " (before)"
                                                                   : " (after)")};
        const auto clear = summary.clear_pixels.find(month);
        if (clear == summary.clear_pixels.end()) {
            rows.push_back({name, {"no image", true}, {""}});
            continue;
        }
        const double share = static_cast<double>(clear->second) / static_cast<double>(summary.forest_pixels);
        rows.push_back({name, {fixed(100 * share, 1) + " %", true}, {"", false, std::nullopt, share}});
    }
    return rows;
}

std::string caption_of(const MapSummary &map, const Grid &grid) {
    const PixelSize pixel = Ground(grid).pixel_size();
    return concat("The adjusted map: ", fixed(grid.width() * pixel.x / 1000, 1), " by ",
                  fixed(grid.height() * pixel.y / 1000, 1), " km in ", grid.crs().name(),
                  ". Colours are as in the table.",
                  map.reduction() == 1 ? "" : " At this scale, disturbances are drawn larger than they are.");
}

} // namespace

void MonthlySummary::add(const MonthlySummary &tile) {
    possible.add(tile.possible);
    adjusted.add(tile.adjusted);
    status.add(tile.status);
    forest_pixels += tile.forest_pixels;
    for (const auto &[month, count] : tile.clear_pixels)
        clear_pixels[month] += count;
}

Legend status_legend() {
    return Legend::of_map({{status_code::awaiting, 0xffd23f, "Awaiting later months"},
                           {status_code::confirmed, 0xf4402e, "Confirmed"},
                           {status_code::rejected, 0x7f9bb3, "Rejected"}});
}

void write_monthly_report(const MonthlySummary &summary, const MonthSpan &span, const Grid &grid,
                          const std::string &path, Job &job) {
    const Legend legend = Legend::of_months(span.first, span.count());
    Report report("Monthly forest disturbance", concat(span.first.words(), " to ", span.last.words()));
    report.picture(summary.adjusted.png(legend), caption_of(summary.adjusted, grid));

    report.heading("Mapped area");
    report.caution(
        "Mapped hectares are biased: every map misses some disturbance and invents some. Before you report "
        "an area, label a stratified random sample and estimate the area from it, which corrects the bias "
        "and gives a confidence interval.");
    report.paragraph("The possible map holds every opening seen. The adjusted map keeps those that lasted.");
    report.table({"Class", "Adjusted (ha)", "Possible (ha)"}, area_rows(summary, legend));

    report.heading("What became of the possible disturbances");
    report.table({"Status", "Area (ha)"}, status_rows(summary.status));

    report.heading("Clear observations");
    report.paragraph(
        "An opening under cloud is dated late or missed, so compare months with care where these differ.");
    report.table({"Month", "Forest seen clear", ""}, clear_rows(summary, span));
    report.write(path, job);
}

} // namespace canopy
