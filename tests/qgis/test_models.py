"""Algorithms chained in the graphical modeler through temporary outputs, and run by qgis_process."""

import numpy as np
import pytest
from qgis.core import (QgsProcessingModelAlgorithm, QgsProcessingModelChildAlgorithm,
                       QgsProcessingModelChildParameterSource as Source, QgsProcessingModelOutput)

from harness import YEAR, qgis_process, run
from rasters import assert_same, rows, write


def step(algorithm, **values):
    """A tuple stands for an earlier step and one of its outputs."""
    child = QgsProcessingModelChildAlgorithm(algorithm if ":" in algorithm else f"canopy:{algorithm}")
    child.setChildId(algorithm.split(":")[-1])
    child.setDescription(child.childId())
    for name, value in values.items():
        child.addParameterSources(name, [Source.fromChildOutput(*value) if isinstance(value, tuple)
                                         else Source.fromStaticValue(value)])
    return child


def run_model(steps, destination):
    last = steps[-1]
    output = QgsProcessingModelOutput("result")
    output.setChildId(last.childId())
    output.setChildOutputName("OUTPUT")
    last.setModelOutputs({"result": output})
    model = QgsProcessingModelAlgorithm("steps")
    for child in steps:
        model.addChildAlgorithm(child)
    model.updateDestinationParameters()
    assert model.toFile("steps.model3")
    finished = qgis_process("steps.model3", **{f"{last.childId()}:result": destination})
    assert finished.returncode == 0, finished.stderr


def test_the_monthly_steps_give_the_workflows_map(synthetic):
    scenes, forest = ("catalogue", "OUTPUT"), ("sampledata", "FOREST")
    run_model([
        step("sampledata", SIZE=150, QUADS=2),
        step("catalogue", FOLDER=("sampledata", "FOLDER")),
        step("hotmask", SCENES=scenes),
        step("rhue", SCENES=scenes, CLOUDS=("hotmask", "OUTPUT"), FOREST=forest, **YEAR),
        step("spatiotemporalfilter", INPUT=("rhue", "OUTPUT"), FOREST=forest, **YEAR),
    ], "model.tif")
    run("monthly", FOLDER=synthetic / "scenes", FOREST=synthetic / "forest.tif", **YEAR, ADJUSTED="workflow.tif")
    assert_same("model.tif", "workflow.tif")


def test_a_map_becomes_hectares_with_labels_from_qgiss_own_tools(tmp_path):
    change = np.int16(np.arange(100) < 30) * np.ones((100, 1), np.int16)
    write("map.tif", change, epsg=6933, origin=(0, 0), pixel=10)
    map_path = str(tmp_path / "map.tif")
    run_model([
        step("strata", MAPS=map_path, BUFFER=50),
        step("sample", STRATA=("strata", "OUTPUT")),
        step("native:rastersampling", INPUT=("sample", "OUTPUT"), RASTERCOPY=map_path, COLUMN_PREFIX="seen"),
        step("estimate", SAMPLES=("rastersampling", "OUTPUT"), REFERENCE_FIELD="seen1", MAP=map_path,
             SIZES=("sample", "SIZES")),
    ], "estimates.gpkg")
    hectares = {row["class"]: row["estimate"] for row in rows("estimates.gpkg") if row["quantity"] == "area_ha"}
    assert hectares == pytest.approx({"0": 70, "1": 30}, rel=1e-4)
