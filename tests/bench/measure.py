"""What the benchmarks share."""

import ctypes
import os
import subprocess
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from osgeo import gdal

BUILD = Path(os.environ["CANOPY_BUILD"])
RUN = Path(__file__).parents[2] / "run"


def best_seconds(action, repeats=3):
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        action()
        times.append(time.perf_counter() - start)
    return min(times)


def decode(paths, threads):
    """Has GDAL read every pixel of the files, and no more. Each thread takes its share of each file's rows."""
    def read(thread):
        for path in paths:
            dataset = gdal.Open(str(path))
            for top in range(256 * thread, dataset.RasterYSize, 256 * threads):
                dataset.ReadRaster(0, top, dataset.RasterXSize, min(256, dataset.RasterYSize - top))
                dataset.FlushCache()

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(read, range(threads)))


def load_kernels():
    """The library of kernels, and the vector targets to try: the best, and AVX2 if that is another."""
    kernels = ctypes.CDLL(str(BUILD / "tests/libbench_kernels.so"))
    kernels.choose_target.restype = ctypes.c_char_p
    return kernels, list(dict.fromkeys(filter(None, map(kernels.choose_target, (b"", b"AVX2")))))


def process(algorithm, **parameters):
    """Runs an algorithm as a user would, and returns its seconds and peak megabytes."""
    arguments = [f"--{name}={value}" for name, value in parameters.items()]
    with tempfile.NamedTemporaryFile("r") as figures:
        command = ["/usr/bin/time", "-f", "%e %M", "-o", figures.name, RUN, "process", "run", f"canopy:{algorithm}"]
        finished = subprocess.run(command + arguments, capture_output=True, text=True)
        if finished.returncode:
            raise RuntimeError(finished.stderr)
        seconds, kilobytes = figures.read().split()
    return float(seconds), int(kilobytes) * 1024 / 1e6


def sample_data(**parameters):
    """A folder of synthetic scenes, kept in the build tree until the simulator changes."""
    folder = BUILD / "bench" / "-".join(f"{name}={value}" for name, value in parameters.items())
    truth = folder / "truth.tif"
    changed = max(source.stat().st_mtime for source in RUN.parent.glob("core/simulation/*"))
    if not truth.exists() or truth.stat().st_mtime < changed:
        process("sampledata", OUTPUT=folder, **parameters)
    return folder


def verdict(target, met):
    print(f"Target, {target}: {'met' if met else 'MISSED'}")
    return met
