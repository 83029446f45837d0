"""The memory that patches takes on ten megapixels of speckle."""

import tempfile
from pathlib import Path

import numpy as np
from osgeo import gdal, osr

from measure import process, verdict

SIDE = 3163


def write_speckle(path, share):
    dataset = gdal.GetDriverByName("GTiff").Create(str(path), SIDE, SIDE, 1, gdal.GDT_Int16)
    dataset.SetGeoTransform((400000, 30, 0, 9000000, 0, -30))
    dataset.SetProjection(osr.GetUserInputAsWKT("EPSG:32720"))
    dataset.GetRasterBand(1).WriteArray(np.int16(np.random.default_rng(1).random((SIDE, SIDE)) < share))


def run():
    print(f"\nPatches of {SIDE} x {SIDE} pixels of speckle, into a GeoPackage")
    print("disturbed  seconds  peak MB  times an empty map's")
    peaks = []
    with tempfile.TemporaryDirectory() as name:
        for share in (0, 0.1, 0.3, 0.5, 0.7):
            write_speckle(Path(name, "map.tif"), share)
            seconds, peak = process("patches", INPUT=Path(name, "map.tif"), OUTPUT=Path(name, f"{share}.gpkg"))
            peaks.append(peak)
            print(f"{share:9.0%}  {seconds:7.1f}  {peak:7.0f}  {peak / peaks[0]:20.1f}", flush=True)
    return verdict("under 500 MB", max(peaks) < 500)
