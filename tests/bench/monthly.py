"""The monthly workflow on full quads with 16 months, against the time to decode their files."""

import os
import tempfile
from pathlib import Path

from osgeo import gdal

from measure import AGAINST_DECODING, STRIPED, against_decoding, converted, process, sample_data, verdict

JPEG_2000 = {"format": "JP2OpenJPEG", "creationOptions": ["REVERSIBLE=YES", "QUALITY=100"], "bandList": [1, 2, 3, 4],
             "srcWin": [0, 0, 2048, 2048]}


def repeat_quad(paths, folder, columns, rows):
    """Links the quad side by side. A sidecar gives each link its own place."""
    for path in paths:
        left, pixel, _, top, _, _ = gdal.Open(str(path)).GetGeoTransform()
        for place in range(columns * rows):
            row, column = divmod(place, columns)
            link = folder / path.parent.name / f"{1100 + column}-{1041 - row}.tif"
            link.parent.mkdir(parents=True, exist_ok=True)
            os.symlink(path, link)
            transform = f"{left + column * 4096 * pixel},{pixel},0,{top - row * 4096 * pixel},0,{-pixel}"
            Path(f"{link}.aux.xml").write_text(f"<PAMDataset><GeoTransform>{transform}</GeoTransform></PAMDataset>")


def run():
    data = sample_data(SIZE=4096)
    paths, cores = list(data.glob("scenes/*/*.tif")), os.cpu_count()
    layouts = {"striped": converted(paths, "striped", **STRIPED),
               "JPEG 2000, a quarter": converted(paths, "jpeg2000", ".jp2", **JPEG_2000)}
    print("\nMonthly workflow on one quad of 4096 x 4096 pixels and 16 months, with three maps and the report")
    print(AGAINST_DECODING)
    with tempfile.TemporaryDirectory() as name:
        out = Path(name)
        settings = {"START": "2021-01-01", "END": "2021-12-31", "POSSIBLE": out / "p.tif", "ADJUSTED": out / "a.tif",
                    "STATUS": out / "s.tif", "REPORT": out / "r.html"}
        cases = [("tiled", data / "scenes", paths, threads) for threads in (1, 2)]
        cases += [(layout, *files, cores) for layout, files in layouts.items()]
        figures = [against_decoding(case, files, threads, "monthly", FOLDER=folder, FOREST=data / "forest.tif",
                                    **settings)
                   for case, folder, files, threads in cases]
        against_decoding("tiled, by the paper", paths, 2, "monthly", FOLDER=data / "scenes", FOREST=data / "forest.tif",
                         CLOUD_SCREEN="hot", REFERENCE="neighbours", **settings)
        repeat_quad(paths, out / "ten", 5, 2)
        one, ten = (process("monthly", FOLDER=folder, **settings) for folder in (data / "scenes", out / "ten"))
    print(f"With no forest mask, one quad takes {one[0]:.1f} s, and ten take {ten[0]:.1f} s and {ten[1]:.0f} MB")
    return all([verdict("3.5 times decoding", all(ratio <= 3.5 for _, ratio, _ in figures)),
                verdict("two threads 1.7 times as fast as one", figures[0][0] >= 1.7 * figures[1][0]),
                verdict("ten times the area in eleven times the time", ten[0] <= 11 * one[0]),
                verdict("under 1500 MB", max(ten[1], *(peak for _, _, peak in figures)) < 1500)])
