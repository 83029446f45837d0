"""The zip and the .deb, installed outside the checkout: in qgis_process, and in the desktop."""

import json
import os
import shutil
import subprocess
import zipfile
from pathlib import Path

import pytest

from harness import BUILD, ROOT, run
from rasters import assert_same, read


@pytest.fixture(scope="module")
def packages():
    listed = subprocess.check_output([ROOT / "run", "package"], text=True).splitlines()
    return {Path(path).suffix: path for path in listed}


@pytest.fixture
def profile(tmp_path, monkeypatch):
    """A clean one, with the plugin enabled and QGIS's news feed off."""
    settings = tmp_path / "profiles/default/QGIS/QGIS3.ini"
    settings.parent.mkdir(parents=True)
    settings.write_text("[core]\nNewsFeed\\httpsfeedqgisorg\\disabled=true\n"
                        "[PythonPlugins]\ncanopy=true\nprocessing=true\n")
    monkeypatch.setenv("QGIS_CUSTOM_CONFIG_PATH", str(tmp_path))
    monkeypatch.setenv("PATH", f"/usr/bin:{os.environ['PATH']}")
    return settings.parents[1]


def installed_qgis_process(*arguments):
    return subprocess.check_output([shutil.which("qgis_process.bin") or "qgis_process", *arguments], text=True)


def unzip(packages, profile):
    with zipfile.ZipFile(packages[".zip"]) as archive:
        assert all(name.startswith("canopy/") for name in archive.namelist())
        archive.extractall(profile / "python/plugins")


@pytest.mark.parametrize("route", ["zip", "deb", "cmake", "run"])
def test_each_way_to_install_runs_the_monthly_job(packages, profile, synthetic, monkeypatch, route):
    monkeypatch.setenv("QGIS_PLUGINPATH", str(Path("root/usr/share/qgis/python/plugins").absolute()))
    if route == "zip":
        unzip(packages, profile)
    else:
        subprocess.run({"deb": ["dpkg-deb", "-x", packages[".deb"], "root"], "run": [ROOT / "run", "install"],
                        "cmake": ["cmake", "--install", BUILD, "--prefix", "root/usr"]}[route], check=True)
    installed_qgis_process("run", "canopy:monthly", f"--FOLDER={synthetic / 'scenes'}", "--ADJUSTED=installed.tif")
    run("monthly", FOLDER=synthetic / "scenes", ADJUSTED="built.tif")
    assert_same("installed.tif", "built.tif")


def test_the_deb_depends_on_what_the_library_links(packages):
    depends = subprocess.check_output(["dpkg-deb", "-f", packages[".deb"], "Depends"], text=True)
    for name in ("python3-qgis", "libqgis-core", "libgdal", "libtbb", "libhwy", "libicu"):
        assert name in depends


def test_a_translation_is_used(packages, profile, monkeypatch):
    unzip(packages, profile)
    catalogue = profile / "python/plugins/canopy/i18n/canopy_fr.po"
    monkeypatch.setenv("CANOPY_I18N", str(catalogue.parent))
    subprocess.run([ROOT / "run", "translate", "fr"], check=True)
    title = 'msgid "Monthly disturbance maps"\nmsgstr '
    catalogue.write_text(catalogue.read_text().replace(f'{title}""', f'{title}"Cartes mensuelles à jour"'))
    subprocess.run([ROOT / "run", "translate", "fr"], check=True)
    with (profile / "QGIS/QGIS3.ini").open("a") as settings:
        settings.write("[locale]\noverrideFlag=true\nuserLocale=fr_FR\n")
    assert "Cartes mensuelles à jour" in installed_qgis_process("help", "canopy:monthly")


def test_in_the_desktop(packages, profile, synthetic, tmp_path):
    unzip(packages, profile)
    subprocess.run(["xvfb-run", "-a", "-s", "-screen 0 1500x950x24", "qgis", "--nologo", "--noversioncheck",
                    "--profiles-path", tmp_path, "--code", Path(__file__).with_name("desktop_session.py")],
                   env={**os.environ, "QT_QPA_PLATFORM": "xcb", "SCENES": str(synthetic / "scenes")}, check=True,
                   timeout=180)
    notes = json.loads(Path("session.json").read_text())
    assert "error" not in notes, notes["error"]
    legends = notes["legends"]
    assert sorted(legends) == ["Adjusted disturbance", "Possible disturbance", "Status"]
    assert "Mar 2021" in legends["Adjusted disturbance"] and "Confirmed" in legends["Status"]
    assert (read("batch0.tif") > 0).any()
    assert_same("batch0.tif", "batch1.tif")
    assert list(notes["models"].values()) == [[]] * 6
    assert notes["available"] == [False, True]
