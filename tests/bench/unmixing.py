"""Unmixing against SciPy's nnls pixel by pixel, on one thread."""

import numpy as np
from scipy.optimize import nnls

from measure import best_seconds, load_kernels, verdict

ENDMEMBERS = np.array([[0.05, 0.09, 0.04, 0.61, 0.30, 0.10], [0.14, 0.17, 0.22, 0.30, 0.55, 0.30],
                       [0.20, 0.30, 0.34, 0.58, 0.60, 0.58], [0] * 6, [0.90, 0.96, 0.80, 0.78, 0.72, 0.65]])


def run():
    kernels, targets = load_kernels()
    random = np.random.default_rng(1)
    count = 1 << 20
    spectra = random.dirichlet([3, 0.4, 0.3, 3, 0.1], count) @ ENDMEMBERS + random.normal(0, 0.01, (count, 6))
    bands = np.ascontiguousarray(spectra.T, np.float32)
    fractions = np.empty((5, count), np.float32)

    matrix = np.vstack([ENDMEMBERS.T, np.full(5, 1e5)])
    some = np.column_stack([spectra[:50000], np.full(50000, 1e5)])
    scipy = len(some) / 1e6 / best_seconds(lambda: [nnls(matrix, spectrum) for spectrum in some])
    print(f"\nUnmixing, in megapixels a second. SciPy: {scipy:.3f}")
    ratios = []
    for target in targets:
        kernels.choose_target(target)
        ours = count / 1e6 / best_seconds(lambda: kernels.unmix(bands.ctypes, count, fractions.ctypes), 7)
        ratios.append(ours / scipy)
        print(f"{target.decode():>6}: {ours:.0f}, which is {ours / scipy:.0f} times")
    return verdict("200 times SciPy", min(ratios) >= 200)
