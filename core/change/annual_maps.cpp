#include "core/change/annual_maps.h"

#include "core/change/annual_report.h"
#include "core/change/annual_rule.h"
#include "core/output/raster_writer.h"
#include "core/raster/ground.h"
#include "core/raster/stored_format.h"

namespace canopy {
namespace {

std::vector<RasterLayout::BandName> band_per_year(const Years &years) {
    std::vector<RasterLayout::BandName> names;
    for (int year = years.first; year <= years.last; ++year)
        names.push_back({concat(year)});
    return names;
}

RasterLayout pfr_layout(const Years &years) {
    RasterLayout layout = RasterLayout::class_map("Years of recovery", pfr_legend(years));
    layout.metadata[stored_format::last_year_key] = concat(years.last);
    return layout;
}

/// The files of a run, and the work of one tile. Yearly bands go to their files at once, so that memory does
/// not grow with the years.
class AnnualRun {
public:
    AnnualRun(const AnnualInputs &inputs, const AnnualOutputs &outputs, Job &job)
        : inputs_(inputs), grid_(inputs.annual.grid()), ground_(grid_),
          years_(inputs.mapped.value_or(Years{1, 0})), efc_(job, outputs.efc, grid_, RasterLayout::forest()),
          fdy_(job, outputs.fdy, grid_,
               RasterLayout::class_map("First year of disturbance", fdy_legend(years_))),
          fdf_(job, outputs.fdf, grid_,
               RasterLayout::class_map("Years with disturbance", fdf_legend(years_))),
          pfr_(job, outputs.pfr, grid_, pfr_layout(years_)),
          openings_(job, outputs.openings, grid_,
                    {PixelType::Int16, band_per_year(years_), Legend::of_map({{1, 0xf4402e, "Open"}})}),
          count_(
              job, outputs.count, grid_,
              RasterLayout::counts(band_per_year(inputs.annual.years()), inputs.annual.most_observations())),
          needs_history_(fdy_.wanted() || fdf_.wanted() || pfr_.wanted() || openings_.wanted() ||
                         count_.wanted() || !outputs.report.empty()) {}

    bool needs_history() const { return needs_history_; }

    AnnualSummary map(const Window &tile, Task &task) {
        const auto &baseline = inputs_.baseline;
        Steps steps(
            task, (needs_history_ ? inputs_.annual.observations(years_) : 0) +
                      (baseline ? baseline->ndfi->size() + inputs_.annual.observations(baseline->years) : 0));
        const Flags forest = read_or_all(inputs_.forest, tile);
        if (!baseline)
            return history(forest, inputs_.forest ? inputs_.forest->unknown(tile) : Flags(tile), steps);
        const Plane<float> efc = evergreen_forest(*baseline, forest, steps);
        if (!needs_history_)
            return {};
        return history(flag_where(efc, [](float value) { return value == 1; }),
                       flag_where(efc, [](float value) { return std::isnan(value); }), steps);
    }

    void close() {
        for (RasterWriter *writer : {&efc_, &fdy_, &fdf_, &pfr_, &openings_, &count_})
            writer->close();
    }

private:
    AnnualMaximum::Year reduce(int year, const Window &tile, Steps &steps) {
        AnnualMaximum::Year reduced = inputs_.annual.reduce(year, tile, &steps);
        count_.write(year - inputs_.annual.years().first + 1, reduced.clear);
        return reduced;
    }

    Plane<float> evergreen_forest(const Baseline &baseline, const Flags &allowed, Steps &steps) {
        const Window &tile = allowed.window();
        BaselineTracker tracker(tile, baseline.forest_threshold, inputs_.opening_threshold);
        for (std::size_t index = 0; index < baseline.ndfi->size(); ++index, steps.take())
            tracker.observe_ndfi(baseline.ndfi->read(index, tile));
        for (int year = baseline.years.first; year <= baseline.years.last; ++year)
            tracker.observe_year(reduce(year, tile, steps).maximum);
        Plane<float> efc = tracker.evergreen_forest();
        for (std::size_t i = 0; i < efc.size(); ++i)
            efc[i] = allowed[i] != 0 ? efc[i] : 0;
        efc_.write(1, efc);
        return efc;
    }

    AnnualSummary history(const Flags &forest, const Flags &unknown, Steps &steps) {
        const Window &tile = forest.window();
        const bool worth_reading = count_.wanted() || any(forest) || any(unknown);
        AnnualSummary summary;
        HistoryTracker tracker(forest, unknown, inputs_.opening_threshold);
        for (int year = years_.first; year <= years_.last; ++year) {
            const AnnualMaximum::Year reduced =
                worth_reading ? reduce(year, tile, steps)
                              : AnnualMaximum::Year{Plane<float>(tile), Plane<std::int16_t>(tile)};
            openings_.write(year - years_.first + 1, tracker.observe(year, reduced.maximum));
            summary.clearness[year] = Clearness::of(reduced.clear, forest);
        }
        const Plane<double> areas = ground_.pixel_areas(tile);
        const auto deliver = [&](RasterWriter &writer, const Plane<std::int16_t> &codes) {
            writer.write(1, codes);
            return MapSummary(grid_.window(), codes, areas);
        };
        summary.fdy = deliver(fdy_, tracker.fdy());
        summary.fdf = deliver(fdf_, tracker.fdf());
        summary.pfr =
            deliver(pfr_, tracker.pfr(years_.last,
                                      inputs_.plantations ? inputs_.plantations->read(tile) : Flags(tile)));
        return summary;
    }

    const AnnualInputs &inputs_;
    const Grid &grid_;
    Ground ground_;
    Years years_;
    RasterWriter efc_;
    RasterWriter fdy_;
    RasterWriter fdf_;
    RasterWriter pfr_;
    RasterWriter openings_;
    RasterWriter count_;
    bool needs_history_;
};

} // namespace

void write_annual_maps(const AnnualInputs &inputs, const AnnualOutputs &outputs, Job &job) {
    inputs.annual.describe(job);
    const Window whole = inputs.annual.grid().window();
    AnnualRun run(inputs, outputs, job);
    AnnualSummary summary{MapSummary(whole), MapSummary(whole), MapSummary(whole)};
    job.pipeline().run_tiles(whole, 1, [&](const Window &tile, Task &task) -> Pipeline::Finish {
        return [&summary, part = run.map(tile, task)] { summary.add(part); };
    });
    run.close();
    if (run.needs_history())
        warn_if_blind(summary.fdy, job);
    if (!outputs.report.empty())
        write_annual_report(summary, inputs, outputs.report, job);
}

} // namespace canopy
