"""The desktop's Plugins menu: it opens the shipped graphical models."""

from pathlib import Path
from typing import Any

from qgis.core import QgsProcessingModelAlgorithm
from qgis.PyQt.QtCore import QCoreApplication
from qgis.PyQt.QtGui import QIcon

PLUGIN_FOLDER = Path(__file__).parent


def tr(english: str) -> str:
    return str(QCoreApplication.translate("", english))


def load_model(path: Path) -> Any:
    model = QgsProcessingModelAlgorithm()
    if not model.fromFile(str(path)):
        raise RuntimeError(f"Cannot read the model {path}. Install Canopy again.")
    return model


def open_in_modeler(path: Path) -> None:
    """As a copy, so that saving asks for a name and leaves the shipped file alone."""
    from processing.modeler.ModelerDialog import ModelerDialog
    ModelerDialog.create(load_model(path)).show()


def add_menu(iface: Any) -> Any:
    menu = iface.pluginMenu().addMenu(QIcon(str(PLUGIN_FOLDER / "canopy.svg")), tr("Canopy models"))
    for path in sorted(PLUGIN_FOLDER.glob("models/*.model3")):
        menu.addAction(load_model(path).name()).triggered.connect(lambda _, path=path: open_in_modeler(path))
    return menu
