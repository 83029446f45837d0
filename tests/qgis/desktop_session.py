"""Run inside desktop QGIS: uses the plugin as an analyst would, and notes what happens in session.json."""

import json
import os
import traceback
from pathlib import Path

import processing
from processing.gui.BatchAlgorithmDialog import BatchAlgorithmDialog
from qgis import utils
from qgis.core import QgsApplication, QgsProcessingContext, QgsProject
from qgis.gui import QgsModelDesignerDialog
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication, QDockWidget, QTreeView

SCENES = Path(os.environ["SCENES"])
notes = {}


def monthly():
    return QgsApplication.processingRegistry().algorithmById("canopy:monthly")


def run_from_dialog():
    dialog = processing.createAlgorithmDialog("canopy:monthly", {"FOLDER": str(SCENES), "START": "2021-01-01"})
    dialog.resize(1100, 850)
    dialog.show()
    yield
    dialog.grab().save("dialog.png")
    finished = []
    dialog.algorithmFinished.connect(lambda *_: finished.append(True))
    dialog.runButton().click()
    while not finished:
        yield
    dialog.close()
    toolbox = utils.iface.mainWindow().findChild(QDockWidget, "ProcessingToolbox")
    toolbox.show()
    toolbox.searchBox.setValue("canopy")
    yield
    toolbox.findChild(QTreeView).expandToDepth(1)
    yield
    notes["legends"] = {layer.name(): [label for label, _ in layer.legendSymbologyItems()]
                        for layer in QgsProject.instance().mapLayers().values()}
    utils.iface.mainWindow().grab().save("window.png")


def run_as_batch():
    dialog = BatchAlgorithmDialog(monthly().create(), parent=utils.iface.mainWindow())
    dialog.show()
    panel = dialog.mainWidget()
    panel.addRow()
    for row, wrappers in enumerate(panel.wrappers):
        for wrapper in wrappers:
            if wrapper and wrapper.parameterDefinition().name() == "FOLDER":
                wrapper.setParameterValue(str(SCENES), QgsProcessingContext())
        panel.tblParameters.cellWidget(row + 1, panel.parameter_to_column["ADJUSTED"]).setValue(
            str(Path(f"batch{row}.tif").absolute()))
    yield
    dialog.grab().save("batch.png")
    dialog.runButton().click()
    dialog.close()


def open_models():
    notes["models"] = {}
    for number, action in enumerate(utils.plugins["canopy"].menu.actions()):
        action.trigger()
        designer, = (widget for widget in QApplication.topLevelWidgets()
                     if isinstance(widget, QgsModelDesignerDialog) and widget.isVisible())
        designer.resize(1500, 900)
        yield
        designer.grab().save(f"model{number}.png")
        notes["models"][action.text()] = designer.model().validate()[1]
        designer.close()


def disable_and_enable():
    utils.unloadPlugin("canopy")
    yield
    notes["available"] = [monthly() is not None]
    utils.loadPlugin("canopy")
    utils.startPlugin("canopy")
    yield
    notes["available"].append(monthly() is not None)


def session():
    try:
        for part in (run_from_dialog, run_as_batch, open_models, disable_and_enable):
            yield from part()
    except Exception:
        notes["error"] = traceback.format_exc()
    Path("session.json").write_text(json.dumps(notes))
    QgsProject.instance().clear()
    utils.iface.actionExit().trigger()


def advance(steps):
    """Lets QGIS draw between the steps."""
    if next(steps, "ended") != "ended":
        QTimer.singleShot(500, lambda: advance(steps))


advance(session())
