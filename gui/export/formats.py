"""Every export format, for the dialog and the command. Each loads its libraries when it runs."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from viewfield import model
from viewfield.gui.export.request import ExportRequest
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene.motion import last_arrival
from viewfield.model.studies.timeline.run import compute_timeline


class ExportFormat(NamedTuple):
    """`options` are those that it heeds. `width` is a picture's usual width in pixels."""

    title: str
    suffix: str
    about: str
    write: Callable[[ExportRequest, Path, Progress], None]
    options: tuple[str, ...] = ()
    needs_qt: bool = False
    width: int = 0

    def fitted(self, request: ExportRequest) -> ExportRequest:
        """Reports, animations and scene files start from the scene, so they never show a simulated moment."""
        simulated = request.look is not None and request.look.crowd is not None
        from_scene = self.suffix in (".pdf", ".html", ".gif", ".json")
        return replace(request, stand_in="") if simulated and from_scene else request


def _pdf(request: ExportRequest, path: Path, progress: Progress) -> None:
    from viewfield.gui.report.pdf import write_pdf

    write_pdf(
        request.scene,
        path,
        paper=request.paper,
        time=request.time,
        caption=request.caption,
        contents=request.contents,
        progress=progress,
    )


def _drawing(request: ExportRequest, path: Path, progress: Progress) -> None:
    from viewfield.gui.sheets.pdf import write_drawing
    from viewfield.model.sheets.sheet_set import (
        evaluate_for_sheets,
        lay_out_sheets,
        with_card_sheets,
    )
    from viewfield.model.sheets.site_facts import site_facts

    result = evaluate_for_sheets(request.scene, request.result, part_of(progress, 0, 4))
    facts = site_facts(request.scene, request.result, part_of(progress, 1, 4))
    drawing = lay_out_sheets(result, request.sheet_paper, request.scale, facts)
    drawing = with_card_sheets(drawing, result)
    write_drawing(drawing, path, request.caption, lambda share: progress(0.5 + 0.5 * share))


def _html(request: ExportRequest, path: Path, progress: Progress) -> None:
    from viewfield.gui.report.html import write_html

    write_html(
        request.scene,
        path,
        time=request.time,
        caption=request.caption,
        contents=request.contents,
        progress=progress,
    )


def _png(request: ExportRequest, path: Path, progress: Progress) -> None:
    from viewfield.gui.export.picture import write_png

    write_png(request, path, progress)


def _svg(request: ExportRequest, path: Path, progress: Progress) -> None:
    from viewfield.gui.export.vector import write_svg

    write_svg(request, path, progress)


def _gif(request: ExportRequest, path: Path, progress: Progress) -> None:
    from viewfield.gui.export.animation import write_animation

    write_animation(request, path, progress)


def _csv(request: ExportRequest, path: Path, progress: Progress) -> None:
    from viewfield.model.exporting.listings import write_csv

    write_csv(request.result, request.table, path, progress, request.caption)


def _xlsx(request: ExportRequest, path: Path, progress: Progress) -> None:
    from viewfield.model.exporting.workbook import write_workbook

    scene = request.scene
    route_timeline = (
        compute_timeline(scene, None, part_of(progress, 0, 2)) if last_arrival(scene) else None
    )
    rest = part_of(progress, 1, 2) if route_timeline else progress
    write_workbook(request.result, path, route_timeline, rest, request.caption)


def _dxf(request: ExportRequest, path: Path, progress: Progress) -> None:
    from viewfield.model.exporting.dxf import write_dxf

    write_dxf(request.result, path, progress, request.caption, request.storey)


def _geojson(request: ExportRequest, path: Path, progress: Progress) -> None:
    from viewfield.model.exporting.geojson import write_geojson

    write_geojson(request.result, path, progress, request.caption)


def _scene(request: ExportRequest, path: Path, progress: Progress) -> None:
    scene = request.scene
    if request.stand_in:
        scene = model.replace(scene, description=f"{request.caption}. {scene.description}".strip())
    model.save(scene, path)


# fmt: off
FORMATS = {each.suffix: each for each in (
    ExportFormat("Report (PDF)", ".pdf", "What was asked, whether it is met, the plan, and any quote.",
                 _pdf, ("paper", "time", "sections", "show_margin"), True),
    ExportFormat("Report (HTML)", ".html", "The report as one web page that works offline.",
                 _html, ("time", "sections", "show_margin"), True),
    ExportFormat("Picture (PNG)", ".png", "The plan as it is coloured now, with its legend and scale bar.",
                 _png, ("size", "view", "time", "storey", "overview"), True, 1920),
    ExportFormat("Vector picture (SVG)", ".svg", "The plan as shapes and text, sharp at any size.",
                 _svg, ("size", "view", "time", "storey"), True, 1280),
    ExportFormat("Animation (GIF)", ".gif", "Routes and flows, at true speed up to two minutes.",
                 _gif, ("size", "view", "storey"), True, 960),
    ExportFormat("Table (CSV)", ".csv", "One table. The camera schedule imports back to the same cameras.",
                 _csv, ("table", "time")),
    ExportFormat("Workbook (XLSX)", ".xlsx", "The camera schedule and every table of results.",
                 _xlsx, ("time",)),
    ExportFormat("CAD drawing (DXF)", ".dxf", "Cameras, fields of view and coverage on their own layers.",
                 _dxf, ("time", "storey")),
    ExportFormat("Map (GeoJSON)", ".geojson", "Cameras, fields of view and coverage, for a GIS.",
                 _geojson, ("time",)),
)}
# It shares its suffix with the report, and so is asked for by name.
DRAWING = ExportFormat("Installation drawing (PDF)", ".pdf", "Each storey to scale, with a camera schedule.",
                       _drawing, ("sheet", "scale"), True)
# Only the dialog lists it, since the command starts from one.
SCENE_FILE = ExportFormat("Scene file (JSON)", ".json",
                          "A copy of the whole design, which Viewfield opens and scripts load.", _scene)
# fmt: on
NO_ORIGIN = "The scene has no place on a map, so coordinates are its own metres."
