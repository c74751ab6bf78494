"""The report as one HTML file, with its pictures inside it and no scripts."""

import sys
from base64 import b64encode
from collections.abc import Iterator, Sequence
from functools import partial
from html import escape
from io import BytesIO
from pathlib import Path

from PIL import Image
from PySide6.QtGui import QImage

from viewfield.gui.canvas.layers.underlay import prepare_underlays
from viewfield.gui.report import pictures
from viewfield.gui.report.html_style import STYLE
from viewfield.model import Scene
from viewfield.model.formats.files import atomic_write
from viewfield.model.progress import Progress, no_progress, part_of
from viewfield.model.reporting.contents import USUAL_CONTENTS, Contents
from viewfield.model.reporting.parts import (
    FRONT_TITLE,
    Card,
    Cover,
    Facts,
    Heading,
    Part,
    Picture,
    Report,
    Text,
    TextTable,
    Verdict,
)
from viewfield.model.reporting.report import build_report
from viewfield.model.wording import legible

_WIDTH, _PIXEL_RATIO = 720, 2
# A cell with a word longer than this may break anywhere, so as not to widen its table.
_MAX_UNBROKEN_WORD = 24


def write_html(
    scene: Scene,
    path: Path,
    *,
    time: float = 0.0,
    caption: str = "",
    contents: Contents = USUAL_CONTENTS,
    progress: Progress = no_progress,
) -> None:
    with atomic_write(path) as draft, draft.open("w", encoding="utf-8") as file:
        prepare_underlays(scene, lambda _: progress(0))
        report = build_report(scene, time, part_of(progress, 0, 2), caption, contents)
        file.writelines(map(legible, _page(report, part_of(progress, 1, 2))))


def _page(report: Report, progress: Progress) -> Iterator[str]:
    yield '<!doctype html>\n<html lang="en-GB">\n<head>\n<meta charset="utf-8">\n'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">\n'
    yield f"{_tag('title', report.running_title)}\n<style>{STYLE}</style>\n</head>\n<body>\n<header>\n"
    title = _tag("p", report.subtitle, "kind") + _tag("h1", report.title)
    if report.cover:
        yield from _cover(report.cover, title)
    yield f"{_tag('h2', FRONT_TITLE) if report.cover else title}\n"
    for part in report.front:
        yield from _pieces(part)
        yield "\n"
    links = (
        f'<a href="#s{index}">{escape(section.title)}</a>'
        for index, section in enumerate(report.sections)
    )
    yield f"<nav>{' '.join(links)}</nav>\n</header>\n"
    done, count = 0, sum(len(section.parts) for section in report.sections)
    for number, section in enumerate(report.sections):
        yield f'<section id="s{number}">{_tag("h2", section.title)}\n'
        for part in section.parts:
            progress(done / count)
            done += 1
            yield from _pieces(part)
            yield "\n"
        yield "</section>\n"
    yield "</body>\n</html>\n"


def _cover(cover: Cover, title: str) -> Iterator[str]:
    source = f"data:image/png;base64,{b64encode(cover.logo).decode()}"
    logo = f'<img class="logo" alt="Logo" src="{source}">' if cover.logo else ""
    yield f'<div class="cover">{logo}{title}'
    if cover.overview:
        yield from _image(cover.overview)
    facts = "".join(_tag("dt", fact.name) + _tag("dd", fact.value) for fact in cover.facts)
    yield f"<dl>{facts}</dl></div>"


def _tag(name: str, text: str, css_class: str = "") -> str:
    attribute = f' class="{css_class}"' if css_class else ""
    return f"<{name}{attribute}>{escape(text)}</{name}>"


def _pieces(part: Part) -> Iterator[str]:
    if isinstance(part, Card):
        yield "<article>"
        for inner in part.parts:
            yield from _pieces(inner)
        yield "</article>"
    elif isinstance(part, Picture):
        yield from _image(part)
    else:
        yield _markup(part)


def _markup(part: Text | Heading | Verdict | Facts | TextTable) -> str:
    match part:
        case Text(words, quiet):
            return _tag("p", words, "quiet" * quiet)
        case Heading(words):
            return _tag("h3", words)
        case Verdict(met, words, reasons):
            css_class = {True: "verdict met", False: "verdict unmet", None: "verdict"}[met]
            inner = _tag("strong", words) + "".join(_tag("p", reason) for reason in reasons)
            return f'<div class="{css_class}">{inner}</div>'
        case Facts(facts, columns, large):
            inner = "".join(
                f"<div>{_tag('dt', name)}{_tag('dd', value)}{note and _tag('dd', note, 'note')}</div>"
                for name, value, note in facts
            )
            return f'<dl class="{"large" * large}" style="--columns: {columns}">{inner}</dl>'
        case TextTable():
            return _table(part)


def _table(table: TextTable) -> str:
    def row(name: str, cells: Sequence[str], alarm: bool = False) -> str:
        inner = "".join(
            _tag(name, cell, ("figure" * figure + " long" * _is_long(cell)).strip())
            for cell, figure in zip(cells, table.figures, strict=True)
        )
        return f'<tr class="alarm">{inner}</tr>' if alarm else f"<tr>{inner}</tr>"

    body = "\n".join(
        row("td", cells, index in table.highlighted_rows) for index, cells in enumerate(table.rows)
    )
    head = f"<thead>{row('th', table.titles)}</thead>"
    tag = '<table class="totalled">' if table.has_total else "<table>"
    return f'<div class="scroll">{tag}{head}<tbody>\n{body}\n</tbody></table></div>'


def _is_long(cell: str) -> bool:
    return any(len(word) > _MAX_UNBROKEN_WORD for word in cell.split())


def _image(picture: Picture) -> Iterator[str]:
    height = pictures.figure_height(picture, _WIDTH)
    paint = partial(pictures.paint_figure, picture=picture, width=_WIDTH, height=height)
    light = pictures.is_light(picture)
    ratio = pictures.LIGHT_PIXEL_RATIO if light else _PIXEL_RATIO
    image = pictures.render_image(_WIDTH, height, ratio, paint)
    yield f'<img alt="{escape(picture.title)}" width="{_WIDTH}" height="{height}"'
    yield f' src="{_data_address(image, light)}">'


def _data_address(image: QImage, as_jpeg: bool) -> str:
    """An RGB32 image as a data URL. Pillow compresses several times as fast as Qt."""
    order = "BGRX" if sys.byteorder == "little" else "XRGB"
    size, buffer = (image.width(), image.height()), BytesIO()
    picture = Image.frombytes("RGB", size, image.constBits(), "raw", order)
    if as_jpeg:
        picture.save(buffer, "jpeg", quality=92, subsampling=0)
    else:
        picture.save(buffer, "png", compress_level=3)
    return (
        f"data:image/{'jpeg' if as_jpeg else 'png'};base64,{b64encode(buffer.getvalue()).decode()}"
    )
