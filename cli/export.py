"""`viewfield export`."""

import math
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from contextlib import suppress
from pathlib import Path
from typing import get_args

from viewfield.cli.output import print_note, progress_line
from viewfield.gui.export.formats import DRAWING, FORMATS, NO_ORIGIN, PAGE, TOUR, ExportFormat
from viewfield.gui.export.request import LONGEST_SIDE, PAPERS, SHORTEST_SIDE, ExportRequest
from viewfield.model import SceneError, load
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.exporting.listings import LISTINGS
from viewfield.model.formats.files import errors_in_file
from viewfield.model.progress import part_of
from viewfield.model.rendering.orbit import Orbit
from viewfield.model.reporting.contents import SECTIONS, Contents, sections_named
from viewfield.model.scene import FloorView
from viewfield.model.scene.layouts import with_active_layout
from viewfield.model.scene.storeys import find_storey
from viewfield.model.sheets.paper import DEFAULT_PAPER, SHEET_PAPERS
from viewfield.model.sheets.scales import parse_scale

# The options that only some kinds of file heed, besides the paper.
_OPTIONS = "table", "size", "time", "view", "storey", "overview", "sections", "show_margin"
# The kinds that share a suffix with another: each one's name, and the options that it heeds.
_BY_FLAG = {
    "drawing": (DRAWING, "an installation drawing", ("paper", "scale")),
    "interactive": (PAGE, "an interactive page", PAGE.options),
    "tour": (TOUR, "a tour", TOUR.options),
}


def add_arguments(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("scene", type=Path, metavar="SCENE")
    add("-o", "--output", type=Path, required=True, metavar="FILE", help=", ".join(FORMATS))
    add("--table", choices=LISTINGS, help="what a CSV holds (default: schedule)")
    add("--size", type=_parse_size, metavar="W[xH]", help="a picture's size in pixels")
    add("--drawing", action="store_true", help="a PDF is the installation drawing, not the report")
    add("--interactive", action="store_true", help="an HTML file is a page to explore")
    add("--tour", action="store_true", help="a GIF steps through the saved views")
    add(
        "--paper",
        type=str.capitalize,
        choices=SHEET_PAPERS,
        help=f"a report's paper, A4 (default) or Letter, or a drawing's (default: {DEFAULT_PAPER})",
    )
    add(
        "--scale",
        type=_parse_scale,
        help="a drawing's scale, such as 1:100 or 1/8in (default: the largest that fits)",
    )
    add(
        "--sections",
        type=_parse_sections,
        metavar="NAME,...",
        help=f"a report's sections: all, none, or some of {', '.join(SECTIONS)}",
    )
    add(
        "--show-margin",
        action="store_true",
        default=None,
        help="a report's quote has the margin as a line",
    )
    add("--time", type=_parse_time, metavar="T", help="seconds along routes")
    add("--view", choices=get_args(FloorView), help="how a picture colours the floor")
    add("--overview", action="store_true", default=None, help="a PNG shows the 3D overview")
    add("--storey", metavar="NAME", help="the storey that a picture shows (default: the first)")
    add("--layout", metavar="NAME", help="an alternative layout of cameras")


def run(arguments: Namespace) -> int:
    kind, scene, time = _output_kind(arguments), load(arguments.scene), arguments.time or 0.0
    with errors_in_file(arguments.scene):
        if arguments.layout is not None:
            scene = with_active_layout(scene, arguments.layout)
        storey = "" if arguments.storey is None else find_storey(scene, arguments.storey).id
    width, height = arguments.size or (kind.width, None)
    with progress_line("Exporting") as progress:
        look = None
        if kind.needs_qt:
            from viewfield.gui.export.headless import look_for, start_qt

            start_qt()
            if "view" in kind.options:
                look = look_for(scene, arguments.view, part_of(progress, 0, 10))
        request = ExportRequest(
            scene,
            evaluate_unchecked(scene, None, time, part_of(progress, 1, 10)),
            time,
            look,
            width=width,
            height=height,
            paper=arguments.paper if arguments.paper in PAPERS else "A4",
            sheet_paper=arguments.paper or DEFAULT_PAPER,
            scale=arguments.scale,
            table=arguments.table or "schedule",
            storey=storey,
            contents=Contents(arguments.sections, bool(arguments.show_margin)),
            orbit=Orbit() if arguments.overview else None,
        )
        kind.write(request, arguments.output, lambda share: progress(0.2 + 0.8 * share))
    if kind.suffix == ".geojson" and not scene.reference.origin:
        print_note(NO_ORIGIN)
    return 0


def _output_kind(arguments: Namespace) -> ExportFormat:
    """The kind of file that the output's name asks for. Refuses a flag that does not apply to it."""
    suffix = arguments.output.suffix.lower()
    if not (kind := FORMATS.get(".html" if suffix == ".htm" else suffix)):
        raise SceneError(f"{arguments.output}: the name must end in one of {', '.join(FORMATS)}")
    if asked := [flag for flag in _BY_FLAG if getattr(arguments, flag)]:
        return _checked_by_flag(arguments, kind, asked)
    if arguments.scale is not None:
        raise SceneError("--scale is for an installation drawing: add --drawing")
    if "paper" in kind.options and arguments.paper not in (None, *PAPERS):
        papers = " or ".join(PAPERS)
        raise SceneError(f"--paper {arguments.paper} needs --drawing: a report is on {papers}")
    for option in ("paper", *_OPTIONS):
        if getattr(arguments, option) is not None and option not in kind.options:
            suffixes = ", ".join(
                other.suffix for other in FORMATS.values() if option in other.options
            )
            raise SceneError(f"{_flag(option)} is for {suffixes}, not {suffix}")
    return kind


def _checked_by_flag(arguments: Namespace, usual: ExportFormat, flags: list[str]) -> ExportFormat:
    for flag in flags:
        kind, name, heeded = _BY_FLAG[flag]
        if usual.suffix != kind.suffix:
            raise SceneError(f"--{flag} is for {kind.suffix}, not {usual.suffix}")
    for option in ("paper", "scale", *_OPTIONS):
        if getattr(arguments, option) is not None and option not in heeded:
            raise SceneError(f"{_flag(option)} is not for {name}")
    return kind


def _flag(option: str) -> str:
    return "--" + option.replace("_", "-")


def _parse_sections(text: str) -> frozenset[str]:
    try:
        return sections_named(text.split(","))
    except SceneError as error:
        raise ArgumentTypeError(str(error)) from None


def _parse_scale(text: str) -> float:
    try:
        return parse_scale(text)
    except SceneError as error:
        raise ArgumentTypeError(str(error)) from None


def _parse_size(text: str) -> tuple[int, int | None]:
    match = re.fullmatch(r"(\d{1,9})(?:[x×](\d{1,9}))?", text.lower())
    sides = [int(side) for side in match.groups() if side] if match else [0]
    if not all(SHORTEST_SIDE <= side <= LONGEST_SIDE for side in sides):
        limits = f"{SHORTEST_SIDE} to {LONGEST_SIDE}"
        raise ArgumentTypeError(f"expected a size such as 1920 or 1920x1080, each side {limits}")
    return sides[0], sides[1] if sides[1:] else None


def _parse_time(text: str) -> float:
    with suppress(ValueError):
        if math.isfinite(time := float(text)):
            return time
    raise ArgumentTypeError("expected a number of seconds")
