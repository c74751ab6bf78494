"""Bringing plans, maps and camera tables into the open scene, one undo step for each file."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from viewfield.gui.canvas.layers.underlay import prepare_underlays
from viewfield.gui.editor import Editor
from viewfield.gui.tools.catalogue import MEASURE
from viewfield.gui.workspace.commands import Command, Menu
from viewfield.model import Result, Scene, SceneError
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.importing.file_kinds import PLAN_KINDS, SUFFIXES, file_kind
from viewfield.model.importing.imported import Imported, reapply_import
from viewfield.model.progress import Progress, part_of

if TYPE_CHECKING:
    from viewfield.model.importing.drawing import Drawing

_MAX_NOTES = 10
_CALIBRATE_VARIANT = 1


def _file_filter(title: str, suffixes: Sequence[str]) -> str:
    return f"{title} ({' '.join('*' + suffix for suffix in suffixes)});;All files (*)"


def install(editor: Editor) -> None:
    imports = Imports(editor)
    editor.files_dropped.connect(imports.import_files)
    editor.commands.add(
        Menu.FILE,
        2,
        Command(
            "import.choose", "Import plan, map or cameras…", imports.choose, "Ctrl+I", "import"
        ),
        Command(
            "import.replace",
            "Replace plan…",
            imports.replace_plan,
            enabled=lambda: editor.document.storey_result.scene.obstacles,
        ),
        Command("import.trace", "Trace a target from a picture…", imports.trace),
        Command(
            "plan.calibrate",
            "Calibrate plan",
            imports.calibrate,
            enabled=lambda: editor.document.storey_result.scene.underlays,
        ),
    )


class Imports:
    """Imports files. Readers and dialogs are loaded when first used, to keep start-up quick."""

    def __init__(self, editor: Editor) -> None:
        self.editor, self.document = editor, editor.document
        self._queued: list[Path] = []

    def choose(self) -> None:
        all_suffixes = [suffix for suffixes in SUFFIXES.values() for suffix in suffixes]
        if path := self.editor.files.ask_open(
            "Import", _file_filter("Plans, maps and tables", all_suffixes)
        ):
            self.import_files([path])

    def replace_plan(self) -> None:
        from viewfield.gui.features.importing.replacing import start_replacing

        drawings = _file_filter("Drawings", (*SUFFIXES["drawing"], ".pdf", ".svg"))
        if path := self.editor.files.ask_open("Replace the plan with a new revision", drawings):
            start_replacing(self.editor, path)

    def trace(self) -> None:
        from viewfield.gui.features.importing.silhouette_dialog import import_silhouette

        pictures = _file_filter("Pictures", SUFFIXES["picture"][:-2])
        if path := self.editor.files.ask_open("Trace a silhouette", pictures):
            import_silhouette(self.editor, path)

    def calibrate(self) -> None:
        self.editor.toolbox.choose(MEASURE, _CALIBRATE_VARIANT)

    def import_files(self, paths: Sequence[Path]) -> None:
        """Import the files in turn, until one fails or is cancelled. A scene is opened instead."""
        if not paths:
            return
        path, *self._queued = paths
        try:
            kind = file_kind(path)
        except SceneError as error:
            self.editor.notice.warn(str(error))
            return
        if kind in PLAN_KINDS:
            self.editor.files.make_way_for(path)
        {
            "scene": self._open_scene,
            "picture": self._import_picture,
            "drawing": self._import_drawing,
            "model": self._import_model,
            "map": self._import_map,
            "table": self._import_table,
        }[kind](path)

    def _open_scene(self, path: Path) -> None:
        self.editor.files.open(path)
        if self._queued:
            self.editor.notice.warn(
                f"{path.name} is a scene, so the files after it were not imported."
            )

    def _import_picture(self, path: Path) -> None:
        from viewfield.gui.features.importing.picture_page import ask_pages
        from viewfield.model.importing.pictures import has_scale, page_count
        from viewfield.model.importing.vector_page import page_with_walls

        def opened(pages_and_scale: tuple[int, bool]) -> None:
            count, scaled = pages_and_scale
            pages = [1] if count == 1 else ask_pages(self.editor.window, path, count)
            if len(pages) > 1:
                self._import_storeys(path, pages, scaled)
            elif pages:
                read = partial(page_with_walls, path, pages[0])
                self.editor.run_task("Reading", read, partial(lines_read, pages[0], scaled))

        def lines_read(page: int, scaled: bool, drawing: "Drawing | None") -> None:
            if drawing:
                self._preview(path, drawing)
            else:
                self._import_underlay(path, page, scaled)

        self.editor.run_task("Reading", lambda _: (page_count(path), has_scale(path)), opened)

    def _import_underlay(self, path: Path, page: int, scaled: bool) -> None:
        from viewfield.model.importing.pictures import import_picture

        box = extent_of(self.document.result) if self.document.scene.items else None
        centre, width = (box.centre, max(box.width, 10)) if box else (None, None)
        width = None if scaled else width
        read = partial(import_picture, path=path, page=page, width=width, centre=centre)
        self._import(path, read, calibrate=not scaled)

    def _import_storeys(self, path: Path, pages: Sequence[int], scaled: bool) -> None:
        from viewfield.model.importing.pages import import_pages

        read = partial(import_pages, path=path, pages=pages, storey=self.document.storey)
        self._import(path, read, calibrate=not scaled)

    def _import_drawing(self, path: Path) -> None:
        from viewfield.model.importing.dxf import read_dxf

        self.editor.run_task("Reading", partial(read_dxf, path), partial(self._preview, path))

    def _import_model(self, path: Path) -> None:
        from viewfield.model.importing.ifc import import_ifc

        self._import(path, partial(import_ifc, path=path))

    def _import_map(self, path: Path) -> None:
        from viewfield.model.importing.geojson import read_geojson

        read = partial(read_geojson, path, self.document.committed)
        self.editor.run_task("Reading", read, partial(self._preview, path))

    def _preview(self, path: Path, drawing: "Drawing") -> None:
        from viewfield.gui.features.importing.drawing_dialog import DrawingDialog
        from viewfield.model.importing.drawing import import_drawing
        from viewfield.model.importing.pictures import import_picture
        from viewfield.model.importing.vector_page import import_vector_page

        dialog = DrawingDialog(
            self.editor.window,
            drawing,
            self.editor.canvas.look.theme,
            self.document.committed.units,
        )
        answer, source_page = dialog.exec(), drawing.source_page
        if source_page and answer == dialog.PICTURE_ONLY:
            if dialog.page_width is None:
                self._import_underlay(path, source_page.page, scaled=False)
            else:
                width = dialog.page_width
                self._import(
                    path, partial(import_picture, path=path, page=source_page.page, width=width)
                )
        elif answer:
            add = import_vector_page if source_page else import_drawing
            self._import(path, partial(add, drawing=dialog.drawing, choices=dialog.choices))
        dialog.deleteLater()

    def _import_table(self, path: Path) -> None:
        from viewfield.model.importing.camera_table import import_cameras

        self._import(path, partial(import_cameras, path=path))

    def _import(self, path: Path, read: Callable[..., Imported], calibrate: bool = False) -> None:
        self.document.interrupt()
        scene, before, time = self.document.committed, self.document.result, self.document.time

        def work(progress: Progress) -> tuple[Imported, Result]:
            imported = read(scene, progress=part_of(progress, 0, 3))
            prepare_underlays(imported.scene, part_of(progress, 1, 3))
            return imported, evaluate_unchecked(
                imported.scene, before, time, part_of(progress, 2, 3)
            )

        self.editor.run_task("Importing", work, partial(self._finish, path, scene, calibrate))

    def _finish(
        self, path: Path, original: Scene, calibrate: bool, outcome: tuple[Imported, Result]
    ) -> None:
        """Adopt an import, first applying it again if the scene was edited while it was read."""
        imported, result = outcome
        if self.document.committed is not original:
            self._import(path, lambda scene, progress: reapply_import(scene, imported), calibrate)
            return
        self.document.adopt(f"Import {path.name}", imported.scene, result)
        if path.suffix.lower() in SUFFIXES["model"]:
            self.document.go_to(imported.scene.items[imported.ids[0]].storey)
        self.editor.canvas.fit()
        notes = list(imported.notes[:_MAX_NOTES])
        if len(imported.notes) > _MAX_NOTES:
            notes.append(f"And {len(imported.notes) - _MAX_NOTES} more remarks.")
        if calibrate and not notes:
            notes = ["Its size is only a guess: calibrate it on a known length."]
        lines = [f"From {path.name}:", *notes] if notes else [f"Imported {path.name}"]
        self.editor.notice.tell("\n".join(lines), lasting=bool(notes))
        if calibrate:
            self.document.select(imported.ids)
            self.calibrate()
        self.import_files(self._queued)
