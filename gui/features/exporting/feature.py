"""Exporting what is on show."""

import dataclasses
from functools import cached_property, partial

from viewfield.gui.editor import Editor
from viewfield.gui.export.formats import DRAWING, FORMATS, PAGE, SCENE_FILE, TOUR, ExportFormat
from viewfield.gui.export.request import ExportRequest
from viewfield.gui.features.exporting import remembered
from viewfield.gui.features.exporting.details import DetailsDialog
from viewfield.gui.features.exporting.dialog import ExportDialog
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model import replace
from viewfield.model.reporting.contents import is_for_client


def install(editor: Editor) -> None:
    exports = Exports(editor)
    editor.commands.add(
        Menu.FILE,
        3,
        Command("export.choose", "Export…", exports.choose, "Ctrl+E", "picture"),
        Command("export.report", "Export report as PDF…", exports.report),
        Command("export.drawing", "Export installation drawing…", exports.drawing),
        Command("export.page", "Export interactive page…", exports.page),
    )


class Exports:
    def __init__(self, editor: Editor) -> None:
        self._editor, self._asked_names = editor, False
        editor.document.opened.connect(lambda: setattr(self, "_asked_names", False))

    @cached_property
    def _dialog(self) -> ExportDialog:
        return ExportDialog(self._editor.window, self._edit_details)

    def choose(self) -> None:
        if request := self._dialog.ask(self._current_request()):
            self._export(self._dialog.kind, request)

    def drawing(self) -> None:
        if request := self._dialog.ask(self._current_request(), DRAWING):
            self._export(self._dialog.kind, request)

    def page(self) -> None:
        self._export(PAGE, self._current_request())

    def report(self) -> None:
        self._export(
            FORMATS[".pdf"], dataclasses.replace(self._current_request(), paper=self._dialog.paper)
        )

    def _edit_details(self, kind: ExportFormat | None) -> bool:
        """Edit the project as one undo step, and remember the installer and the sections.

        With no `kind` it asks for a first proposal's names. Returns False if that is cancelled.
        """
        editor, scene, settings = (
            self._editor,
            self._editor.document.committed,
            self._editor.settings,
        )
        shown = replace(scene, project=remembered.project_of(scene, settings))
        has_sections = kind and "sections" in kind.options
        contents = remembered.contents_of(scene, settings) if has_sections else None
        parent = self._dialog if kind else editor.window
        dialog = DetailsDialog(parent, shown, contents, editor.files.ask_open)
        if not kind:
            dialog.setWindowTitle("Who is this proposal for, and from?")
        if accepted := bool(dialog.exec()):
            self._asked_names = True
            edited = dialog.scene
            # Merely looking at another firm's scene must not replace the user's own details.
            if remembered.installer_of(edited.project) != remembered.installer_of(shown.project):
                remembered.remember_installer(edited.project, settings)
            if contents is not None:
                remembered.remember_contents(dialog.contents, scene, settings)
            if (edited.name, edited.project) != (shown.name, shown.project):
                editor.document.attempt("Edit project details", edited)
        dialog.deleteLater()
        return accepted

    def _lacks_names(self) -> bool:
        """Whether a client's proposal would go out with a name missing that was never asked for."""
        scene = self._editor.document.committed
        project = remembered.project_of(scene, self._editor.settings)
        is_named = project.client and project.installer
        return is_for_client(scene) and not (is_named or self._asked_names)

    def _with_details(self, request: ExportRequest) -> ExportRequest:
        """The request with the project as it is now, which may have been edited since."""
        now, settings = self._editor.document.committed, self._editor.settings
        scene = replace(request.scene, name=now.name, project=remembered.project_of(now, settings))
        return dataclasses.replace(
            request, scene=scene, contents=remembered.contents_of(now, settings)
        )

    def _current_request(self) -> ExportRequest:
        editor = self._editor
        document, canvas = editor.document, editor.canvas
        if editor.playback.playing:
            editor.playback.pause()
        scene, stand_in = document.committed, document.stand_in
        # A simulated moment is the scene's own cameras in mid-swing; any other has its own.
        if stand_in and not stand_in.crowd:
            other = stand_in.result.scene
            scene = replace(
                scene, cameras=other.cameras, layout=other.layout, alternatives=other.alternatives
            )
        return ExportRequest(
            scene,
            document.visible_building,
            document.time,
            dataclasses.replace(canvas.look.for_stand_in(stand_in), building=scene, poles=None),
            canvas.viewport,
            run=editor.simulated_run() if scene is document.committed else None,
            stand_in=stand_in.caption if stand_in else "",
            storey=document.storey,
            orbit=editor.overview.orbit,
        )

    def _export(self, kind: ExportFormat, request: ExportRequest) -> None:
        editor, name = self._editor, kind.title.partition(" (")[0]
        if "sections" in kind.options and self._lacks_names() and not self._edit_details(None):
            return
        if kind is DRAWING or "sections" in kind.options:
            request = self._with_details(request)
        # Accepting the name offered must not overwrite the report, or the scene's own file.
        endings = {DRAWING: "-drawing", PAGE: "-interactive", TOUR: "-tour", SCENE_FILE: "-copy"}
        if path := editor.files.ask_save(
            f"Export: {kind.title}", f"{name} (*{kind.suffix})", kind.suffix, endings.get(kind, "")
        ):
            editor.export(path, partial(kind.write, kind.fitted(request), path))
