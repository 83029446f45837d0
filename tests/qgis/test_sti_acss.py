"""stiacss, against the simulator's truth and on scenes laid out by hand."""

from pathlib import Path

import numpy as np
import pytest

from harness import error_of, run
from rasters import assert_same, descriptions, read, write

CLEAR, CLOUD, SHADOW = 0, 1, 2


@pytest.fixture(scope="module", params=[3, 11])
def series(request, plugin, tmp_path_factory):
    """20 synthetic dates with 0 to 90 % cloud, and their masks."""
    folder = tmp_path_factory.mktemp("planetscope")
    run("sampledata", SENSOR="planetscope", SIZE=700, SCENES_PER_YEAR=20, CLOUD_COVER=45, SEED=request.param,
        OUTPUT=folder)
    run("stiacss", FOLDER=folder / "scenes", OUTPUT=folder / "masks.tif")
    return folder


def test_accuracy_on_synthetic_series(series):
    truth, masks = read(series / "clouds.tif"), read(series / "masks.tif")
    cover = (truth == CLOUD).mean(axis=(1, 2))
    assert cover.min() == 0 and cover.max() > 0.85
    assert (masks == truth).mean() >= 0.97
    assert (masks[truth == CLOUD] == CLOUD).mean() >= 0.95
    assert (masks[truth == SHADOW] == SHADOW).mean() >= 0.89
    assert not masks[cover.argmin()].any()


def test_fresh_clearings_stay_clear(series):
    months = np.array([int(name[5:7]) for name in descriptions(series / "masks.tif")])
    fresh = (read(series / "truth.tif") == months[:, None, None] - 1) & (months[:, None, None] > 1)
    in_view = fresh & (read(series / "clouds.tif") == CLEAR)
    assert in_view.sum() > 1000
    assert (read(series / "masks.tif")[in_view] == CLEAR).mean() > 0.95


def test_threads_tiles_and_extent_change_nothing_and_blocks_little(series):
    whole = read(series / "masks.tif")
    run("stiacss", FOLDER=series / "scenes", THREADS=1, TILE_SIZE=100, EXTENT="497300,498200,339100,339700",
        OUTPUT="part.tif")
    assert_same("part.tif", whole[:, 100:300, 100:400])
    assert "Screening 4 blocks" in run("stiacss", FOLDER=series / "scenes", BLOCK_SIZE=200, OUTPUT="blocks.tif").log
    assert (read("blocks.tif") == whole).mean() > 0.98


def scenes(change, count=12, **grid):
    """Forest of 120 pixels of 10 m. `change` paints on the fourth date."""
    random = np.random.default_rng(1)
    texture = random.normal(1, 0.04, (120, 120))
    for day in range(count):
        image = np.array([250, 500, 300, 3000])[:, None, None] * texture * random.normal(1, 0.01, (4, 120, 120))
        if day == 3:
            change(image)
        write(f"scenes/{np.datetime64('2021-01-01') + day}.tif", image.astype(np.uint16), **{"pixel": 10, **grid})


def paint(image, kind, row, column):
    patch = image[:, row - 6:row + 6, column - 6:column + 6]
    patch[:] = 4000 if kind == CLOUD else patch * 0.4


def fourth_date(**parameters):
    outcome = run("stiacss", FOLDER="scenes", **parameters, OUTPUT="masks.tif")
    masks = read("masks.tif")
    assert not np.delete(masks, 3, axis=0).any()
    return masks[3], outcome


@pytest.mark.parametrize("azimuth, down, right, metres", [
    (0, 20, 0, 200), (360, 20, 0, 200), (90, 0, -20, 200), (180, -20, 0, 200), (315, 20, 20, 283)])
def test_shadows_without_a_cloud_are_dropped_and_so_are_clouds_without_a_shadow(azimuth, down, right, metres):
    def change(image):
        paint(image, CLOUD, 60, 60)
        paint(image, SHADOW, 60 + down, 60 + right)
        paint(image, CLOUD, 32, 86)
        paint(image, SHADOW, 86, 32)

    scenes(change)
    masks, outcome = fourth_date(SUN_AZIMUTH=azimuth)
    assert [masks[60, 60], masks[60 + down, 60 + right], masks[32, 86], masks[86, 32]] == [CLOUD, SHADOW, CLEAR, CLEAR]
    assert f"shadows at {metres} m" in outcome.log
    masks, outcome = fourth_date()
    assert [masks[32, 86], masks[86, 32]] == [CLOUD, SHADOW]
    assert "not matched to shadows" in outcome.warnings


def test_the_azimuth_counts_from_true_north_where_the_grid_is_turned():
    # At 90° east in the Antarctic projection, north is to the right.
    scenes(lambda image: (paint(image, CLOUD, 60, 60), paint(image, SHADOW, 60, 30)), epsg=3031, origin=(2080000, 600))
    assert "shadows at 300 m" in fourth_date(SUN_AZIMUTH=0)[1].log


def test_water_is_never_shadow_and_no_data_stays_so():
    def change(image):
        paint(image, SHADOW, 60, 60)
        paint(image, SHADOW, 20, 6)
        image[:, 100:] = 0

    scenes(change)
    water = np.zeros((120, 120), np.uint8)
    water[50:70, 50:70] = 1
    masks, _ = fourth_date(WATER=write("water.tif", water, pixel=10))
    assert not masks[50:70, 50:70].any()
    assert masks[20, 0] == SHADOW
    assert (masks[100:] == 255).all() and not (masks[:100] == 255).any()


def test_an_all_cloud_date_is_masked_and_named():
    scenes(lambda image: image.__iadd__(1200), count=40)
    masks, outcome = fourth_date(SUN_AZIMUTH=90)
    assert (masks == CLOUD).all()
    assert "All cloud" in outcome.warnings and "2021-01-04" in outcome.warnings
    assert "2 runs of dates" in outcome.log


def test_too_few_dates_are_refused():
    scenes(lambda image: None, count=5)
    assert "at least 6, but there are too few: 5 dates" in error_of("stiacss", FOLDER="scenes", OUTPUT="masks.tif")


def test_its_stack_screens_other_algorithms():
    scenes(lambda image: (paint(image, CLOUD, 60, 60), paint(image, SHADOW, 60, 30)))
    masks, _ = fourth_date()
    run("index", FOLDER="scenes", CLOUDS=Path("masks.tif"), OUTPUT="ndvi.tif")
    assert_same(np.isnan(read("ndvi.tif")[3]), masks > 0)
