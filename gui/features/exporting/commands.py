"""Exporting what is on show."""

from dataclasses import replace as amended
from functools import cached_property, partial
from typing import TYPE_CHECKING

from viewfield.gui.export.kinds import KINDS, Kind
from viewfield.gui.export.request import Request
from viewfield.gui.features.exporting.dialog import ExportDialog
from viewfield.gui.workspace.commands import Command, Entry
from viewfield.model import replace

if TYPE_CHECKING:
    from viewfield.gui.window import Window


class Exports:
    def __init__(self, window: "Window") -> None:
        self._window = window

    def entries(self) -> list[Entry]:
        return [
            Command("Export…", self.choose, "Ctrl+E", "picture"),
            Command("Export report as PDF…", self.report),
        ]

    @cached_property
    def _dialog(self) -> ExportDialog:
        return ExportDialog(self._window)

    def choose(self) -> None:
        if request := self._dialog.ask(self._on_show()):
            self._export(self._dialog.kind, request)

    def report(self) -> None:
        self._export(KINDS[".pdf"], amended(self._on_show(), paper=self._dialog.paper))

    def _on_show(self) -> Request:
        window = self._window
        document, canvas, player = window.document, window.canvas, window.player
        if window.playback.playing:
            window.playback.pause()
        scene, stand_in = document.committed, document.stand_in
        # A simulated moment is the scene's own cameras in mid-swing; any other has its own.
        if stand_in and not stand_in.crowd:
            other = stand_in.result.scene
            scene = replace(
                scene, cameras=other.cameras, layout=other.layout, alternatives=other.alternatives
            )
        return Request(
            scene,
            document.visible,
            document.time,
            stand_in.dressed(canvas.look) if stand_in else canvas.look,
            canvas.viewport,
            run=player.run if player.follower.fresh and scene is document.committed else None,
            stand_in=stand_in.caption if stand_in else "",
        )

    def _export(self, kind: Kind, request: Request) -> None:
        window, name = self._window, kind.title.partition(" (")[0]
        if path := window.files.ask_save(
            f"Export: {kind.title}", f"{name} (*{kind.suffix})", kind.suffix
        ):
            window.export(path, partial(kind.write, kind.fitted(request), path))
