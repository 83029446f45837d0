"""The disc median against scikit-image's masked one and OpenCV's 8-bit square one, on one thread."""

import warnings

import cv2
import numpy as np
from skimage.filters import rank
from skimage.morphology import disk

from measure import best_seconds, load_kernels, verdict

SIDE = 1024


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


def run():
    kernels, targets = load_kernels()
    cv2.setNumThreads(1)
    warnings.filterwarnings("ignore", "Bad rank filter performance")
    field = textured_field()
    eight_bits, twelve_bits = (field * 255).astype(np.uint8), (field * 4095).astype(np.uint16)

    print(f"\nDisc median of {SIDE} x {SIDE} floats, in megapixels a second (AVX3 is AVX-512)")
    print("radius  no-data  target  Canopy  scikit-image  ratio  OpenCV  ratio")
    ratios = []
    for radius in (7, 10, 30, 63):
        opencv = speed(lambda: cv2.medianBlur(eight_bits, 2 * radius + 1), 7)
        for holes in (0, 30):
            valid = np.random.default_rng(2).random(field.shape) >= holes / 100
            skimage = speed(lambda: rank.median(twelve_bits, disk(radius), mask=valid), 2)
            for target in targets:
                kernels.choose_target(target)
                ours = canopy_speed(kernels, np.where(valid, field, np.float32("nan")), radius)
                ratios.append(ours / skimage)
                print(f"{radius:6}  {holes:5} %  {target.decode():>6}  {ours:6.1f}  {skimage:12.2f}  "
                      f"{ours / skimage:5.0f}  {opencv:6.1f}  {ours / opencv:5.2f}")
    return verdict("15 times scikit-image", min(ratios) >= 15)
