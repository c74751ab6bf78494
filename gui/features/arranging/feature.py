"""The Arrange submenu, Aim at and Space along."""

from collections.abc import Callable
from functools import partial

from viewfield.gui.editor import Editor
from viewfield.gui.features.arranging.bar import SpacingBar
from viewfield.gui.features.arranging.tools import AimTool, HoverTool, SpacingTool
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.gui.workspace.document import Document
from viewfield.model import Camera, Underlay, replace
from viewfield.model.editing.arranging import aligning
from viewfield.model.editing.arranging.copying import with_attached
from viewfield.model.editing.arranging.mirroring import Mirror, mirrored
from viewfield.model.editing.cameras.pointing import can_be_aimed
from viewfield.model.editing.cameras.spacing import can_carry
from viewfield.model.editing.walls import joints
from viewfield.model.scene import SceneItem
from viewfield.model.scene.items import with_items

# The axis of each, and the share of a box along it that is lined up.
_ALIGNMENTS = {
    "left": (0, 0.0),
    "centre": (0, 0.5),
    "right": (0, 1.0),
    "top": (1, 1.0),
    "middle": (1, 0.5),
    "bottom": (1, 0.0),
}


def install(editor: Editor) -> None:
    document, canvas, bar = editor.document, editor.canvas, SpacingBar(editor.canvas)
    editor.add_tool_settings(bar)

    def space_along() -> None:
        canvas.use(tool := SpacingTool(canvas, bar.show_row))
        tool.start_from_selection()
        canvas.refresh()

    def follow_pointer() -> None:
        if canvas.pointer is None and isinstance(canvas.tool, HoverTool):
            canvas.tool.leave()

    def suits_spacing() -> bool:
        selected = document.selected
        return len(selected) < 3 and all(isinstance(i, Camera) or can_carry(i) for i in selected)

    canvas.pointer_moved.connect(follow_pointer)
    aim = Command(
        "camera.aim_at",
        "Aim at…",
        lambda: canvas.use(AimTool(canvas)),
        "Shift+A",
        enabled=lambda: any(map(can_be_aimed, document.movable)),
    )
    space = Command(
        "camera.space_along",
        "Space cameras along…",
        space_along,
        "Shift+C",
        in_context_menu=suits_spacing,
    )
    editor.commands.add(Menu.EDIT, 3, aim, space, order=-1)
    editor.commands.add_submenu(Menu.EDIT, 2, "Arrange", *Arranging(document).sections())


class Arranging:
    def __init__(self, document: Document) -> None:
        self._document = document

    def sections(self) -> list[list[Command]]:
        document = self._document

        def at_least(count: int) -> Callable[[], bool]:
            return lambda: len(document.selection) >= count and len(document.movable) >= count

        def can_mirror() -> bool:
            return any(not isinstance(item, Underlay) for item in document.movable)

        def in_group() -> bool:
            return any(item.group for item in document.selected)

        def command(id_: str, text: str, run: Callable[[str], None], keys: str = "") -> Command:
            needs = {"align": at_least(2), "distribute": at_least(3), "mirror": can_mirror}
            enabled = needs[id_.partition(".")[0]]
            return Command(id_, text, partial(run, text), keys, enabled=enabled)

        return [
            [
                command(f"align.{name}", f"Align {name}", partial(self._align, *line))
                for name, line in _ALIGNMENTS.items()
            ],
            [
                command(f"distribute.{way}", f"Distribute {way}", partial(self._distribute, axis))
                for axis, way in enumerate(("across", "down"))
            ],
            [
                command(
                    "mirror.across",
                    "Mirror left to right",
                    partial(self._mirror, 90),
                    "Ctrl+Shift+H",
                ),
                command(
                    "mirror.down", "Mirror top to bottom", partial(self._mirror, 0), "Ctrl+Shift+V"
                ),
            ],
            [
                Command(
                    "group.make",
                    "Group",
                    self._group,
                    "Shift+G",
                    enabled=lambda: document.selection[1:],
                ),
                Command("group.undo", "Ungroup", self._ungroup, "Ctrl+Shift+G", enabled=in_group),
                Command("group.select", "Select whole group", self._select_group, enabled=in_group),
            ],
        ]

    def _pieces(self) -> list[aligning.Piece]:
        return aligning.pieces_of(self._document.storey_result.site, self._document.movable)

    def _align(self, axis: int, share: float, label: str) -> None:
        self._put(label, aligning.aligned(self._pieces(), axis, share))

    def _distribute(self, axis: int, label: str) -> None:
        self._put(label, aligning.distributed(self._pieces(), axis))

    def _put(self, label: str, items: list[SceneItem]) -> None:
        self._tell_what_is_left(partial(self._document.put, label, items))

    def _mirror(self, degrees: float, label: str) -> None:
        document, scene = self._document, self._document.committed
        chosen = [item for item in document.movable if not isinstance(item, Underlay)]
        remark = "A plan's picture cannot be mirrored." * (len(chosen) < len(document.movable))
        ids = with_attached(document.storey_result.site, [item.id for item in chosen])
        stored = [scene.items[id_] for id_ in ids if not scene.items[id_].locked]
        images = mirrored(stored, Mirror(degrees, aligning.box_round(chosen).centre))
        edit = partial(document.attempt, label, with_items(scene, images), carry=False)
        self._tell_what_is_left(edit, remark)

    def _tell_what_is_left(self, edit: Callable[[], bool], remark: str = "") -> None:
        document, before = self._document, self._document.storey_result.site
        if edit():
            left = joints.left_behind(before, document.storey_result.site)
            if words := f"{remark} {left}".strip():
                document.announced.emit(words)

    def _group(self) -> None:
        self._document.put(
            "Group", aligning.grouped(self._document.committed, self._document.selected)
        )

    def _ungroup(self) -> None:
        self._document.put("Ungroup", [replace(item, group="") for item in self._document.selected])

    def _select_group(self) -> None:
        document = self._document
        members = aligning.group_members(document.committed, document.selected)
        document.select([*document.selection, *members])
