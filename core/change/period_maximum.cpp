#include "core/change/period_maximum.h"

namespace canopy {

PeriodMaximum PeriodMaximum::of(const Series &series, const Window &window, Steps &steps) {
    PeriodMaximum maximum{Plane<float>(window, no_value), Plane<std::int32_t>(window, map_code::never_seen),
                          Plane<std::int16_t>(window)};
    for (std::size_t index = 0; index < series.size(); ++index, steps.take()) {
        const Plane<float> values = series.read(index, window);
        const std::int32_t date = series.stamps()[index].period.first.number();
        for (std::size_t i = 0; i < values.size(); ++i) {
            const bool seen = !std::isnan(values[i]);
            const bool higher = seen && !(values[i] <= maximum.value[i]);
            maximum.value[i] = higher ? values[i] : maximum.value[i];
            maximum.date[i] = higher ? date : maximum.date[i];
            maximum.count[i] = static_cast<std::int16_t>(maximum.count[i] + (seen ? 1 : 0));
        }
    }
    return maximum;
}

PeriodWriter::PeriodWriter(const Timeline &period, const PeriodOutputs &outputs, Job &job)
    : value_(job, outputs.value, period.grid(),
             {PixelType::Float32, {{period.span().iso()}}, Legend::of_openings(0.15)}),
      date_(job, outputs.date, period.grid(), RasterLayout::dates("Date of the maximum", period.periods())),
      count_(job, outputs.count, period.grid(),
             RasterLayout::counts({{"Clear observations"}}, period.size())) {}

void PeriodWriter::write(const PeriodMaximum &maximum, const Window &tile) {
    value_.write(1, maximum.value.reframed(tile));
    date_.write(1, maximum.date.reframed(tile));
    count_.write(1, maximum.count.reframed(tile));
}

void PeriodWriter::close() {
    for (RasterWriter *writer : {&value_, &date_, &count_})
        writer->close();
}

void write_period_maximum(const Series &series, const PeriodOutputs &outputs, Job &job) {
    PeriodWriter writer(series, outputs, job);
    job.pipeline().run_tiles(series.grid().window(), 1,
                             [&](const Window &tile, Task &task) -> Pipeline::Finish {
                                 Steps steps(task, series.size());
                                 return [&writer, tile, maximum = PeriodMaximum::of(series, tile, steps)] {
                                     writer.write(maximum, tile);
                                 };
                             });
    writer.close();
}

} // namespace canopy
