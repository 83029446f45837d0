"""The maps against the simulator's truth, pixel by pixel. Synthetic data says little about real accuracy."""

import tempfile
from pathlib import Path

from osgeo import gdal

from measure import process, sample_data


def read(path):
    return gdal.Open(str(path)).ReadAsArray()


def score(name, mapped, truth, dated=True):
    judged = (mapped >= 0) & (truth >= 0)
    found = (mapped > 0) & (truth > 0)
    same_time = f"{(mapped == truth)[found].mean():10.0%}" if dated else ""
    print(f"{name:38} {found.sum() / (judged & (mapped > 0)).sum():6.0%} {found.sum() / (truth > 0).sum():10.0%}"
          f" {same_time}")


def run():
    print("\nAccuracy of disturbance on synthetic data")
    print(f"{'map':38} user's producer's right time")
    with tempfile.TemporaryDirectory() as name:
        out = Path(name)
        data = sample_data(SIZE=1024)
        process("monthly", FOLDER=data / "scenes", FOREST=data / "forest.tif", START="2021-01-01", END="2021-12-31",
                POSSIBLE=out / "possible.tif", ADJUSTED=out / "adjusted.tif")
        for kind in ("possible", "adjusted"):
            score(f"monthly, {kind}", read(out / f"{kind}.tif"), read(data / "truth.tif"))

        data = sample_data(SENSOR="landsat", SIZE=512)
        truth = read(data / "truth.tif")
        process("annual", FOLDER=data / "scenes", FDY=out / "fdy.tif")
        score("annual, FDY", read(out / "fdy.tif"), truth)
        # Forest that was cleared before 2015 is not judged, and what is cleared later is still undisturbed.
        in_2015 = (truth == 2015).astype(int) - ((truth != 0) & (truth < 2015))
        for metres, density in ((500, False), (100, False), (100, True)):
            process("deltarnbr", FOLDER=data / "scenes", FOREST=data / "forest.tif", REFERENCE_START="2014-01-01",
                    START="2015-01-01", END="2015-12-31", CLOUD_BUFFER=metres, DENSITY_FILTER=density,
                    DISTURBED=out / "delta.tif")
            score(f"deltarnbr, {metres} m buffer{', filter' if density else ''}", read(out / "delta.tif"), in_2015,
                  False)
    return True
