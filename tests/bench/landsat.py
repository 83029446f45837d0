"""The Landsat workflows against the time to decode their files, and as the scenes grow in number."""

import os
import re
import tempfile
from pathlib import Path

from measure import AGAINST_DECODING, STRIPED, against_decoding, converted, process, sample_data, verdict


def repeat_series(scenes, folder, times):
    """Links each scene under `times` consecutive days."""
    for path in scenes.glob("*/*.TIF"):
        for day in range(times):
            link = folder / re.sub(r"(?<=_\d{6})\d\d_", f"{day + 1:02}_", f"{path.parent.name}/{path.name}")
            link.parent.mkdir(parents=True, exist_ok=True)
            os.symlink(path, link)


def nbr_files(folder):
    return [path for path in folder.glob("*/*.TIF")
            if path.stem.endswith(("B7", "QA_PIXEL", "B4" if "LE07" in path.name else "B5"))]


def whole_scenes():
    data = sample_data(SENSOR="landsat", SIZE=7680, START="2014-01-01", END="2016-12-31", SCENES_PER_YEAR=1)
    striped, _ = converted(nbr_files(data / "scenes"), "striped", **STRIPED)
    print("\nLandsat workflows by the papers on 12 scenes of 7680 x 7680 pixels, against decoding what each needs")
    print(AGAINST_DECODING)
    with tempfile.TemporaryDirectory() as name:
        out, threads = Path(name), os.cpu_count()
        repeat_series(data / "scenes", out / "tiled", 2)
        repeat_series(striped, out / "striped", 2)
        delta = {"FOREST": data / "forest.tif", "START": "2016-01-01", "OUTPUT": out / "a.tif",
                 "DISTURBED": out / "b.tif", "DATE": out / "c.tif", "REPORT": out / "r.html",
                 "CLOUD_SCREEN": "provider", "REFERENCE": "neighbours"}
        figures = [against_decoding(f"deltarnbr, {layout}, {metres} m", nbr_files(out / layout), threads, "deltarnbr",
                                    FOLDER=out / layout, CLOUD_BUFFER=metres, **delta)
                   for layout, metres in (("tiled", 2500), ("tiled", 100), ("striped", 100))]
        figures.append(against_decoding(
            "annual, tiled", list(out.glob("tiled/*/*.TIF")), threads, "annual", FOLDER=out / "tiled",
            CLOUD_SCREEN="provider", REPORT=out / "r.html",
            **{name: out / f"{name}.tif" for name in ("EFC", "FDY", "FDF", "PFR")}))
    return verdict("four times decoding, under 1500 MB", all(ratio <= 4 and peak < 1500 for _, ratio, peak in figures))


def longer_series():
    data = sample_data(SENSOR="landsat", SIZE=2048, START="2014-01-01", END="2016-12-31", SCENES_PER_YEAR=4)
    print("\nLandsat workflows on 2048 x 2048 pixels; the baseline is two years of three")
    print("workflow   scenes  seconds  peak MB")
    met = True
    with tempfile.TemporaryDirectory() as name:
        out = Path(name)
        for times in (1, 10):
            repeat_series(data / "scenes", out / str(times), times)
        for workflow, parameters in (("annual", {"FDY": out / "a.tif", "COUNT": out / "b.tif"}),
                                     ("deltarnbr", {"START": "2016-01-01", "CLOUD_BUFFER": 100,
                                                    "REFERENCE": "neighbours", "OUTPUT": out / "a.tif"})):
            figures = [process(workflow, FOLDER=out / str(times), CLOUD_SCREEN="provider", **parameters)
                       for times in (1, 10)]
            for times, (seconds, peak) in zip((1, 10), figures):
                print(f"{workflow:9}  {len(list((out / str(times)).iterdir())):6}  {seconds:7.1f}  {peak:7.0f}")
            met = met and figures[1][0] <= 11 * figures[0][0] and figures[1][1] < 1500
    return verdict("ten times the scenes in eleven times the time, under 1500 MB", met)
