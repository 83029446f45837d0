"""What one more scene costs, against a run over the whole history."""

import os
import tempfile
from pathlib import Path

import numpy as np
from osgeo import gdal

from landsat import repeat_series
from measure import process, sample_data, verdict


def write_samples(truth_path, path):
    truth = gdal.Open(str(truth_path))
    years = truth.ReadAsArray(0, 0, 512, 512)
    lines = ["x,y,label,date"]
    for year, label in ((2017, "loss,2017-12-31"), (0, "stable,2017-12-31")):
        for row, column in np.random.default_rng(1).choice(np.argwhere(years == year), 1000):
            x, y = gdal.ApplyGeoTransform(truth.GetGeoTransform(), column + 0.5, row + 0.5)
            lines.append(f"{x},{y},{label}")
    path.write_text("\n".join(lines))


def run():
    data = sample_data(SENSOR="landsat", SIZE=2048, START="2014-01-01", END="2018-12-31", SCENES_PER_YEAR=3)
    print(f"\nAlerts on 2048 x 2048 pixels and {os.cpu_count()} threads: four years of 42 scenes, then one more")
    print("score    full run  peak MB  update  peak MB  share")
    met = True
    with tempfile.TemporaryDirectory() as name:
        out = Path(name)
        repeat_series(data / "scenes", out / "scenes", 7)
        write_samples(data / "truth.tif", out / "samples.csv")
        process("trainlossmodel", FOLDER=data / "scenes", START="2018-01-01", SAMPLES=out / "samples.csv",
                FIELD="label", OUTPUT=out / "model.json")
        first = min(day for product in (out / "scenes").iterdir() if (day := product.name.split("_")[-4]) > "2018")
        days = [np.datetime64(f"{first[:4]}-{first[4:6]}-{first[6:]}") + later for later in (0, 1)]
        maps = {"FOLDER": out / "scenes", "FOREST": data / "forest.tif", "CONFIDENCE": out / "confidence.tif",
                "DATE": out / "date.tif", "STATE": out / "state.tif"}
        scores = {"model": {"MODEL": out / "model.json", "START": "2018-01-01", "CLOUD_SCREEN": "provider"},
                  "rNDFI": {"INDEX": "rndfi", "CLOUD_SCREEN": "provider"}, "defaults": {"START": "2018-01-01"}}
        for score, settings in scores.items():
            full = process("gladalerts", **maps, **settings, END=days[0])
            update = process("gladalerts", **maps, **settings, END=days[1], PREVIOUS=out / "state.tif")
            print(f"{score:8} {full[0]:8.1f} {full[1]:8.0f} {update[0]:7.1f} {update[1]:8.0f}"
                  f" {update[0] / full[0]:6.1%}")
            met = met and update[0] < full[0] / 10 and max(full[1], update[1]) < 1500
    return verdict("an update in a tenth of the time, both under 1500 MB", met)
