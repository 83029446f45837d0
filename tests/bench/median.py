"""The disc median against scikit-image's masked one and OpenCV's 8-bit square one, on one thread."""

import tempfile
import warnings

import cv2
import numpy as np
from osgeo import gdal, osr
from skimage.filters import rank
from skimage.morphology import disk

from measure import best_seconds, load_kernels, process, verdict

SIDE = 1024
TARGETS = {7: 0.46, 10: 0.42, 30: 0.27, 63: 0.17}  # As shares of OpenCV's speed, by radius.


def textured_field():
    """Noise on smooth texture, from 0 to 1."""
    random = np.random.default_rng(1)
    texture = cv2.GaussianBlur(random.normal(size=(SIDE, SIDE)), (0, 0), 6)
    field = texture / texture.std() + random.normal(size=(SIDE, SIDE))
    return ((field - field.min()) / np.ptp(field)).astype(np.float32)


def canopy_speed(kernels, values, radius):
    medians = np.empty_like(values)
    return speed(lambda: kernels.disc_median(values.ctypes, SIDE, SIDE, radius, medians.ctypes), 7)


def speed(action, repeats):
    return SIDE * SIDE / 1e6 / best_seconds(action, repeats)


def self_reference_speed(field, radius, folder):
    """Through qgis_process, on a compressed stack of 4 dates of 4096 x 4096 pixels."""
    stack = gdal.GetDriverByName("GTiff").Create(f"{folder}/in.tif", 4 * SIDE, 4 * SIDE, 4, gdal.GDT_Float32,
                                                 ["TILED=YES", "COMPRESS=ZSTD", "ZSTD_LEVEL=1", "INTERLEAVE=BAND"])
    stack.SetGeoTransform((480000, 10, 0, 300000, 0, -10))
    stack.SetProjection(osr.GetUserInputAsWKT("EPSG:32633"))
    for band in range(1, 5):
        stack.GetRasterBand(band).WriteArray(np.tile(field, (4, 4)))
        stack.GetRasterBand(band).SetDescription(f"2021-0{band}")
    del stack
    seconds, _ = process("selfreference", INPUT=f"{folder}/in.tif", RADIUS=10 * radius, THREADS=1,
                         OUTPUT=f"{folder}/out.tif")
    return 64 * field.size / 1e6 / seconds


def run():
    kernels, targets = load_kernels()
    cv2.setNumThreads(1)
    warnings.filterwarnings("ignore", "Bad rank filter performance")
    field = textured_field()
    eight_bits, twelve_bits = (field * 255).astype(np.uint8), (field * 4095).astype(np.uint16)

    print(f"\nDisc median of {SIDE} x {SIDE} floats, in megapixels a second (AVX3 is AVX-512)")
    print("radius  no-data  target  Canopy  scikit-image  ratio  OpenCV  ratio")
    ratios, shares, whole = [], [], []
    for radius, wanted in TARGETS.items():
        opencv = speed(lambda: cv2.medianBlur(eight_bits, 2 * radius + 1), 7)
        for holes in (0, 30):
            valid = np.random.default_rng(2).random(field.shape) >= holes / 100
            skimage = speed(lambda: rank.median(twelve_bits, disk(radius), mask=valid), 2)
            for target in targets:
                kernels.choose_target(target)
                ours = canopy_speed(kernels, np.where(valid, field, np.float32("nan")), radius)
                ratios.append(ours / skimage)
                shares.append(ours / opencv / wanted)
                print(f"{radius:6}  {holes:5} %  {target.decode():>6}  {ours:6.1f}  {skimage:12.2f}  "
                      f"{ours / skimage:5.0f}  {opencv:6.1f}  {ours / opencv:5.2f}")
        with tempfile.TemporaryDirectory() as folder:
            ours = self_reference_speed(field, radius, folder)
        whole.append(ours / opencv / wanted)
        print(f"{radius:6}  selfreference    {ours:6.1f}  {'':19}  {opencv:6.1f}  {ours / opencv:5.2f}")
    return all([verdict("15 times scikit-image", min(ratios) >= 15),
                verdict(f"{list(TARGETS.values())} of OpenCV", min(shares) >= 1),
                verdict("selfreference at 0.6 of those", min(whole) >= 0.6)])
