#include "core/simulation/sample_data.h"

#include "core/change/month_span.h"
#include "core/clouds/cloud_stack.h"
#include "core/output/stack_writer.h"
#include "core/raster/stored_format.h"
#include "core/simulation/simulator.h"
#include "core/support/paths.h"

#include <filesystem>
#include <set>

namespace canopy {
namespace {

const Bands nicfi_bands{Band::Blue, Band::Green, Band::Red, Band::Nir};

/// NICFI's pixels, from the corner of its quad 1100-1041 in the forest of southern Cameroon.
Grid nicfi_grid(int side) {
    constexpr double half_world = 20037508.342789244;
    constexpr double quad = half_world / 1024;
    constexpr double pixel = quad / 4096;
    return {Crs::parse("EPSG:3857"),
            {1100 * quad - half_world, pixel, 0, 1042 * quad - half_world, 0, -pixel},
            side,
            side};
}

struct Quad {
    std::size_t index;
    Window window;
    std::string path;
};

std::vector<Quad> plan_quads(const Simulator &simulator, int size, const std::string &folder) {
    std::vector<Quad> quads;
    for (std::size_t index = 0; index < simulator.size(); ++index)
        for (const Window &window : simulator.grid().window().tiles(size, size))
            quads.push_back({index, window,
                             concat(folder, "/synthetic_planet_medres_normalized_analytic_",
                                    simulator.stamps()[index].period.iso(), "_mosaic/",
                                    1100 + window.x / size, '-', 1041 - window.y / size, ".tif")});
    return quads;
}

/// Scenes left from other settings would be catalogued along with the new ones.
void refuse_strangers(const std::string &folder, const std::vector<Quad> &quads) {
    std::set<std::string> planned;
    for (const Quad &quad : quads)
        planned.insert(quad.path);
    std::error_code absent;
    for (const auto &entry : std::filesystem::recursive_directory_iterator(folder, absent))
        if (const std::string path = entry.path().generic_string();
            file_extension(path) == "tif" && !planned.contains(path))
            throw Error(folder, " already holds other scenes, such as ", path, ". Choose an empty folder.");
}

std::vector<Plane<float>> as_delivered(const Image &image, const Window &quad) {
    constexpr float opaque = 65535;
    std::vector<Plane<float>> planes;
    for (const Band band : nicfi_bands)
        planes.push_back(
            image[band].transformed([](float value) { return std::max(1.0F, std::round(value * 10'000)); }));
    planes.emplace_back(image.sky.window(), opaque);
    for (Plane<float> &plane : planes)
        plane.shift(-quad.x, -quad.y);
    return planes;
}

void write_quads(const Simulator &simulator, const std::vector<Quad> &quads, Job &job) {
    RasterLayout layout{PixelType::UInt16, std::vector<RasterLayout::BandName>(nicfi_bands.size() + 1)};
    layout.metadata["TIFFTAG_IMAGEDESCRIPTION"] = "Synthetic data from Canopy's simulator";
    layout.last_band_is_alpha = true;
    const std::vector<Window> tiles = job.pipeline().tiles(quads.front().window);
    std::optional<RasterWriter> writer;
    job.pipeline().run(quads.size() * tiles.size(), 0.8, [&](Task &task) -> Pipeline::Finish {
        const Quad &quad = quads[task.index() / tiles.size()];
        const std::size_t tile = task.index() % tiles.size();
        const Image image =
            simulator.read(quad.index, tiles[tile].shifted(quad.window.x, quad.window.y), nicfi_bands);
        return [&, tile, planes = as_delivered(image, quad.window)] {
            if (tile == 0)
                writer.emplace(job, quad.path, simulator.grid().part(quad.window), layout);
            writer->write_all_bands(planes);
            if (tile + 1 == tiles.size())
                writer->close();
        };
    });
}

void write_truth(const Simulator &simulator, const MonthSpan &span, const SampleFiles &files, Job &job) {
    RasterLayout layout = RasterLayout::class_map("Synthetic truth: month of clearing",
                                                  Legend::of_months(span.first, span.count()));
    layout.metadata[stored_format::first_month_key] = span.first.iso();
    RasterWriter truth(job, files.truth, simulator.grid(), layout);
    RasterWriter forest(job, files.forest, simulator.grid(),
                        {PixelType::Byte, {{"Synthetic forest"}}, Legend::of_forest()});
    const std::vector<Window> tiles = job.pipeline().tiles(simulator.grid().window());
    job.pipeline().run(tiles.size(), 0.1, [&](Task &task) -> Pipeline::Finish {
        return [&, codes = simulator.truth(tiles[task.index()])] {
            truth.write(1, codes);
            forest.write(1, codes.transformed([](std::int16_t code) {
                return code == map_code::not_forest ? 0.0F : 1.0F;
            }));
        };
    });
    truth.close();
    forest.close();
}

} // namespace

SampleFiles write_sample_data(const SampleOptions &options, const std::string &folder, Job &job) {
    const MonthSpan span =
        MonthSpan::settle({options.start, options.end}, {}, {Period::of(options.start)}, "months");
    std::vector<Stamp> stamps;
    for (Month month = span.first_read; month <= span.last_read; month = month + 1)
        stamps.push_back({Period::of(month), "planet-nicfi"});
    const auto simulator = std::make_shared<const Simulator>(
        Timeline(nicfi_grid(options.size * options.quads), stamps),
        Simulator::Setup{span.first, span.count(), options.cloud_cover / 100,
                         static_cast<std::uint64_t>(options.seed)});

    const std::string root = absolute_path(folder);
    SampleFiles files{root + "/scenes", root + "/forest.tif", root + "/truth.tif", root + "/clouds.tif"};
    const std::vector<Quad> quads = plan_quads(*simulator, options.size, files.scenes);
    refuse_strangers(files.scenes, quads);
    write_quads(*simulator, quads, job);
    write_truth(*simulator, span, files, job);
    write_stack(*cloud_codes(simulator, {}), files.clouds, PixelType::Byte, Legend::of_clouds(), job);
    job.info(concat("Made ", counted(quads.size(), "synthetic quad"), " in ", files.scenes, "."));
    return files;
}

} // namespace canopy
