"""Each kind of object, described once for the editor. CONTRIBUTING.md says how to add one.

The canvas and the inspector lie below this package, and are handed `APPEARANCES` and `FORMS`.
"""

from typing import Any

from viewfield.gui.canvas.frame import Appearances
from viewfield.gui.inspector.fields import ItemForms
from viewfield.gui.kinds import (
    area,
    camera,
    entrance,
    mount,
    note,
    obstacle,
    opening,
    switch,
    target,
    underlay,
)
from viewfield.gui.kinds.base import EditorKind
from viewfield.gui.tools.catalogue import SELECT

_REGISTERED: tuple[EditorKind[Any], ...] = (
    area.AREA,
    camera.CAMERA,
    entrance.ENTRANCE,
    mount.MOUNT,
    note.NOTE,
    obstacle.OBSTACLE,
    opening.OPENING,
    switch.SWITCH,
    target.TARGET,
    underlay.UNDERLAY,
)

EDITOR_KINDS = {kind.item_type.kind: kind for kind in _REGISTERED}
APPEARANCES: Appearances = {name: kind.appearance for name, kind in EDITOR_KINDS.items()}
FORMS: ItemForms = {name: kind.form for name, kind in EDITOR_KINDS.items()}
# Every family of tools, in the order of the tool strip. Kinds may share a family.
FAMILIES = tuple(
    sorted(
        dict.fromkeys([SELECT, *(family for kind in _REGISTERED for family in kind.tools)]),
        key=lambda family: family.order,
    )
)
