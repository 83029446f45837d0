"""The monthly workflow on a full quad with 16 months, against the time to decode its files."""

import os
import tempfile

from measure import best_seconds, decode, process, sample_data, verdict


def run():
    data = sample_data(SIZE=4096)
    print("\nMonthly workflow on one quad of 4096 x 4096 pixels and 16 months, with all four outputs")
    print("threads  seconds  peak MB  decoding  ratio")
    peaks = []
    for threads in sorted({1, os.cpu_count()}):
        decoding = best_seconds(lambda: decode(list(data.glob("scenes/*/*.tif")), threads), 2)
        with tempfile.TemporaryDirectory() as out:
            seconds, peak = process(
                "monthly", FOLDER=data / "scenes", FOREST=data / "forest.tif", START="2021-01-01", END="2021-12-31",
                THREADS=threads, POSSIBLE=f"{out}/p.tif", ADJUSTED=f"{out}/a.tif", STATUS=f"{out}/s.tif",
                REPORT=f"{out}/r.html")
        peaks.append(peak)
        print(f"{threads:7}  {seconds:7.1f}  {peak:7.0f}  {decoding:8.1f}  {seconds / decoding:5.1f}")
    return verdict("under 1500 MB", max(peaks) < 1500)
