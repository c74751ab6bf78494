"""The list of features.

Each is a folder here whose `feature.py` has `install(editor)`, which declares the feature's
commands, its page and anything that it shows over the canvas. Features never import each other.
"""

from importlib import import_module

from viewfield.gui.editor import Editor

# Commands that share a section of a menu, and the pages, appear in this order.
FEATURES = (
    "recovery",
    "files",
    "importing",
    "walls",
    "exporting",
    "comparing",
    "camera_models",
    "editing",
    "arranging",
    "rooms",
    "mounts",
    "storeys",
    "cabling",
    "conditions",
    "viewing",
    "tables",
    "problems",
    "timeline",
    "failures",
    "optimise",
    "simulate",
    "studies",
    "quote",
    "presenting",
    "camera_view",
    "next_steps",
    "help",
)


def install_features(editor: Editor) -> None:
    for name in FEATURES:
        import_module(f"viewfield.gui.features.{name}.feature").install(editor)
