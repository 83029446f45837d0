"""Run inside desktop QGIS: starts the monthly workflow from its dialog, and notes the layers that arrive."""

import json
import os
from pathlib import Path

import processing
from qgis.core import QgsProject
from qgis.PyQt.QtCore import QTimer
from qgis.PyQt.QtWidgets import QApplication
from qgis.utils import iface


def record_and_quit():
    layers = QgsProject.instance().mapLayers().values()
    legends = {layer.name(): [label for label, _ in layer.legendSymbologyItems()] for layer in layers}
    Path("legends.json").write_text(json.dumps(legends))
    iface.mainWindow().grab().save("window.png")
    dialog.close()
    QgsProject.instance().clear()
    QApplication.exit(0)


def start():
    dialog.grab().save("dialog.png")
    dialog.runButton().click()


dialog = processing.createAlgorithmDialog("canopy:monthly", {"FOLDER": os.environ["SCENES"]})
dialog.algorithmFinished.connect(lambda *_: QTimer.singleShot(1500, record_and_quit))
dialog.resize(1100, 850)
dialog.show()
QTimer.singleShot(500, start)
