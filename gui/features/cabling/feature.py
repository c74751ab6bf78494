"""The commands that lay cables, and when their layer comes on by itself."""

from functools import partial

from viewfield.gui.canvas.layers.cables import cached_loads
from viewfield.gui.editor import Editor
from viewfield.gui.tools.cabling import CableTool
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model import Camera, Scene
from viewfield.model.editing.cameras.cabling import Connections, connect_cameras
from viewfield.model.installation.cabling import problems_of
from viewfield.model.scene import Switch
from viewfield.model.studies.failures.result import join_labels
from viewfield.model.wording import counted


def install(editor: Editor) -> None:
    cabling, document, canvas = Cabling(editor), editor.document, editor.canvas
    command = partial(Command, in_context_menu=False)
    editor.commands.add(
        Menu.DRAW,
        5,
        command("network.connect", "Connect cameras to switches", cabling.connect, "Shift+S"),
        command(
            "network.reconnect",
            "Connect all cameras afresh",
            partial(cabling.connect, afresh=True),
            enabled=lambda: document.committed.switches,
        ),
        command(
            "network.draw",
            "Draw the camera's cable",
            cabling.draw,
            enabled=lambda: document.committed.switches and cabling.selected_camera(),
        ),
    )
    show = Command(
        "show.cables",
        "Cables",
        lambda: canvas.set_look(cables=not canvas.look.cables),
        enabled=lambda: document.committed.switches,
        checked=lambda: canvas.look.cables,
        keeps_gesture=True,
    )
    editor.commands.add(Menu.VIEW, 2, show)
    document.opened.connect(lambda: cabling.show(False))
    document.settled.connect(lambda: cabling.show_new_problems())
    document.selection_changed.connect(lambda: cabling.show_for_switch())


class Cabling:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._document = editor, editor.document
        self._problems: set[tuple[str, str]] = set()

    def show(self, shown: bool = True) -> None:
        if self._editor.canvas.look.cables != shown:
            self._editor.canvas.set_look(cables=shown)
            self._editor.commands.refresh()

    def show_for_switch(self) -> None:
        if len(self._document.selection) == 1 and any(
            isinstance(item, Switch) for item in self._document.selected
        ):
            self.show()

    def show_new_problems(self) -> None:
        """Bring the layer on when an edit makes a run too long or overloads a switch."""
        scene, known = self._document.committed, self._problems
        self._problems = {(each.id, each.kind) for each in problems_of(scene, cached_loads(scene))}
        if self._problems - known:
            self.show()

    def selected_camera(self) -> Camera | None:
        selected = self._document.selected if len(self._document.selection) == 1 else []
        return next((item for item in selected if isinstance(item, Camera)), None)

    def draw(self) -> None:
        camera, canvas = self.selected_camera(), self._editor.canvas
        self._editor.toolbox.take_up("switch", "cable")
        # The switch's key is to place a switch next time.
        self._editor.toolbox.prefer("switch", "switch")
        if camera and isinstance(canvas.tool, CableTool):
            canvas.tool.start_from(camera)
            canvas.refresh()

    def connect(self, afresh: bool = False) -> None:
        notice, before = self._editor.notice, self._document.committed
        if not before.switches:
            notice.warn("There is no switch to connect the cameras to. Place one first (S).")
            return
        connections = connect_cameras(before, afresh)
        if not self._document.attempt("Connect cameras", connections.scene):
            return
        self.show()
        troubles = _troubles(connections)
        text = " ".join([*_outcome(connections, before), *troubles])
        if self._problems and before.switches[1:] and not afresh:
            text += " Draw → Connect all cameras afresh chooses their switches again."
        if troubles:
            notice.warn(text)
        else:
            notice.tell(text)


def _outcome(connections: Connections, before: Scene) -> list[str]:
    if connections.made:
        return [f"Connected {counted(len(connections.made), 'camera')}."]
    if not any(camera.enabled for camera in connections.scene.cameras):
        return ["No camera is switched on, so there is nothing to connect."]
    if connections.scene != before:
        return ["Routed the cables again."]
    return [] if connections.left else ["Every camera is already connected."]


def _troubles(connections: Connections) -> list[str]:
    """Sentences on the cameras that were left out, and on what would not work on site."""
    loads, troubles = cached_loads(connections.scene), []
    if connections.left:
        has_port = any(len(load.runs) < load.switch.ports for load in loads.values())
        cause = "No switch with a free port has the watts" if has_port else "No port is free"
        troubles.append(
            f"{cause} for {join_labels(connections.left)}: add a switch or enlarge one."
        )
    if problems := problems_of(connections.scene, loads):
        more = f" (and {counted(len(problems) - 1, 'other problem')})" if problems[1:] else ""
        troubles.append(f"{problems[0].message}{more}.")
    return troubles
