"""Cloud screening: its speed, its agreement with other masks, and what it does for the monthly map."""

import csv
import os
import tempfile
from pathlib import Path

import numpy as np
from osgeo import gdal

from accuracy import read
from measure import AGAINST_DECODING, against_decoding, process, sample_data, verdict


def speed():
    data = sample_data(SENSOR="planetscope", SIZE=3333, SCENES_PER_YEAR=30, CLOUD_COVER=45, SEED=2)
    print("\nSTI-ACSS on 30 dates of 3333 x 3333 pixels, with 0 to 90 % cloud")
    print(AGAINST_DECODING)
    met = True
    with tempfile.TemporaryDirectory() as out:
        for threads in sorted({1, os.cpu_count()}):
            _, ratio, peak = against_decoding("stiacss", list(data.glob("scenes/*/*.tif")), threads, "stiacss",
                                              FOLDER=data / "scenes", OUTPUT=f"{out}/whole.tif")
            met = met and ratio <= 10 and peak < 3000
        _, peak = process("stiacss", FOLDER=data / "scenes", BLOCK_SIZE=800, OUTPUT=f"{out}/blocks.tif")
        truth, whole, blocks = map(read, (data / "clouds.tif", f"{out}/whole.tif", f"{out}/blocks.tif"))
    for name, masks in (("In one block", whole), (f"In four, with {peak:.0f} MB", blocks)):
        print(f"{name}: {(masks == truth).mean():.1%} overall; producer's {(masks[truth == 1] == 1).mean():.1%} for "
              f"cloud and {(masks[truth == 2] == 2).mean():.1%} for shadow")
    print(f"They differ in {(whole != blocks).mean():.2%} of pixels")
    return all([verdict("ten times decoding, under 3000 MB", met), small_views(), ardennes()])


def screened(scenes, rule):
    """The masks and their dates."""
    with tempfile.TemporaryDirectory() as out:
        process("stiacss", FOLDER=scenes, OUTLIERS=rule, OUTPUT=f"{out}/masks.tif")
        stack = gdal.Open(f"{out}/masks.tif")
        dates = [stack.GetRasterBand(number + 1).GetDescription()[:10] for number in range(stack.RasterCount)]
        return stack.ReadAsArray(), dates


def small_views():
    print("\nFive synthetic views of 350 m under hard conditions, of 115 dates each")
    print("OUTLIERS     cloud masked  shadow masked  clear kept")
    views = [sample_data(SENSOR="planetscope", SIZE=117, SCENES_PER_YEAR=115, CLOUD_COVER=35, CONDITIONS="hard",
                         SEED=seed) for seed in range(31, 36)]
    truth = np.array([read(view / "clouds.tif") for view in views])
    shares = {}
    for rule in ("auto", "percentiles"):
        masked = np.array([screened(view / "scenes", rule)[0] for view in views]) > 0
        shares[rule] = np.array([masked[truth == 1].mean(), masked[truth == 2].mean(), 1 - masked[truth == 0].mean()])
        print(f"{rule:11}", *(f"{share:13.1%}" for share in shares[rule]))
    return verdict("90, 85 and 93 % by auto", (shares["auto"] >= [0.9, 0.85, 0.93]).all())


def ardennes():
    if not os.environ.get("CANOPY_TEST_DATA"):
        print("\nThe real Ardennes series is skipped: CANOPY_TEST_DATA is not set")
        return True
    folder = Path(os.environ["CANOPY_TEST_DATA"]) / "ardennes-series"
    paths = {row["date"]: row["mask"] for row in csv.DictReader((folder / "scenes.csv").read_text().splitlines())}
    print("\nReal Sentinel-2 images of the Ardennes against Theia's masks, with 95 % intervals from resampled dates")
    print("OUTLIERS     masked pixels found      clear pixels masked")
    shares = {}
    for rule in ("auto", "percentiles"):
        masks, dates = screened(folder / "scenes", rule)
        theia = np.array([read(folder / paths[date]).repeat(2, 0).repeat(2, 1) for date in dates]) > 0
        classes = np.array([theia, ~theia]) & (masks != 255)
        hits, totals = (classes & (masks > 0)).sum(axis=(2, 3)), classes.sum(axis=(2, 3))
        shares[rule] = hits.sum(axis=1) / totals.sum(axis=1)
        draws = np.random.default_rng(1).integers(len(dates), size=(2000, len(dates)))
        limits = np.percentile(hits[:, draws].sum(axis=2) / totals[:, draws].sum(axis=2), [2.5, 97.5], axis=1)
        print(f"{rule:12}", *(f"{share:6.1%} ({low:5.1%} to {high:5.1%}) "
                              for share, low, high in zip(shares[rule], *limits)))
    return verdict("65 % found and 6 % masked by auto", shares["auto"][0] >= 0.65 and shares["auto"][1] <= 0.06)


def train_on_truth(data, out):
    """A cloud model from 2000 points of the maximum composite, labelled from the simulator's truth."""
    process("composite", FOLDER=data / "scenes", STATISTIC="maximum", OUTPUT=out / "maximum.tif")
    cloudy = (read(data / "clouds.tif") == 1).any(axis=0)
    transform = gdal.Open(str(data / "clouds.tif")).GetGeoTransform()
    random = np.random.default_rng(1)
    lines = ["x,y,label"]
    land = np.sign(read(data / "truth.tif"))
    # Without samples of clearings, the forest takes them for thin cloud.
    for label, where, count in [(1, cloudy, 1100)] + [(0, ~cloudy & (land == kind), 300) for kind in (-1, 0, 1)]:
        for row, column in random.choice(np.argwhere(where), count):
            x, y = gdal.ApplyGeoTransform(transform, column + 0.5, row + 0.5)
            lines.append(f"{x},{y},{label}")
    (out / "samples.csv").write_text("\n".join(lines))
    process("traincloudmodel", IMAGE=out / "maximum.tif", SAMPLES=out / "samples.csv", FIELD="label",
            OUTPUT=out / "model.json")
    return out / "model.json"


def accuracy():
    data = sample_data(SIZE=1024)
    truth = read(data / "truth.tif")
    print("\nThe monthly maps after each cloud screen: pixels falsely flagged, and the share of disturbance found")
    print("screen          seconds   possible       adjusted")
    with tempfile.TemporaryDirectory() as name:
        out = Path(name)
        screens = {"none": None, "HOT": ("hotmask", {}),
                   "HOT and forest": ("hotmask", {"MODEL": train_on_truth(data, out)}),
                   "STI-ACSS": ("stiacss", {}), "true clouds": data / "clouds.tif"}
        for label, screen in screens.items():
            seconds = 0
            if isinstance(screen, tuple):
                seconds, _ = process(screen[0], FOLDER=data / "scenes", **screen[1], OUTPUT=out / "clouds.tif")
                screen = out / "clouds.tif"
            process("monthly", FOLDER=data / "scenes", FOREST=data / "forest.tif", START="2021-01-01", END="2021-12-31",
                    CLOUD_SCREEN="none", CLOUDS=screen or "", POSSIBLE=out / "p.tif", ADJUSTED=out / "a.tif")
            print(f"{label:15} {seconds:7.1f}", *(
                f"{((mapped > 0) & (truth == 0)).sum():8} {(mapped[truth > 0] > 0).mean():5.0%}"
                for mapped in (read(out / "p.tif"), read(out / "a.tif"))))
    return True
