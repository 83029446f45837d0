#include "core/output/stack_writer.h"

namespace canopy {

void write_stack(const Series &series, const std::string &path, PixelType type, const Legend &legend,
                 Job &job, double progress_share) {
    RasterLayout layout{type, {}, legend};
    for (const Stamp &stamp : series.stamps())
        layout.bands.push_back({stamp.description(), stamp.platform});
    RasterWriter writer(job, path, series.grid(), layout);

    // Date by date, so that the few files of one observation stay open while its tiles are read.
    const std::vector<Window> tiles = job.pipeline().tiles(series.grid().window());
    job.pipeline().run(series.size() * tiles.size(), progress_share, [&](Task &task) -> Pipeline::Finish {
        const std::size_t index = task.index() / tiles.size();
        return [&writer, index, values = series.read(index, tiles[task.index() % tiles.size()])] {
            writer.write(static_cast<int>(index) + 1, values);
        };
    });
    writer.close();
}

} // namespace canopy
