"""The timeline as an animated GIF: targets on their routes, and the simulation of any flows."""

import dataclasses
from collections.abc import Iterator
from pathlib import Path

from PIL import Image
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter

from viewfield.gui.canvas.frame import Look, pen
from viewfield.gui.canvas.layers.underlay import prepare_underlays
from viewfield.gui.export.framing import choose_framing
from viewfield.gui.export.picture import render_plan
from viewfield.gui.export.request import NOTHING_MOVES, ExportRequest
from viewfield.gui.theme import Theme, faded
from viewfield.model import Result, SceneError, replace
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.exporting.gif import pace_for, write_gif
from viewfield.model.geometry import Box
from viewfield.model.pan_tilt.simulation import Moment, simulate_run
from viewfield.model.progress import Progress, part_of
from viewfield.model.scene.motion import last_arrival, target_at
from viewfield.model.summaries.headlines import ETV
from viewfield.model.wording import percent, seconds, verdict_words


def write_animation(request: ExportRequest, path: Path, progress: Progress) -> None:
    scene, run = request.scene, request.run
    look = dataclasses.replace(request.look or Look(), against=None, marks=None)
    prepare_underlays(scene, lambda _: progress(0))
    if scene.has_flows and run is None:
        run = simulate_run(scene, "lookahead", 0, part_of(progress, 0, 10))
    if not (duration := max(last_arrival(scene), run.duration if run else 0)):
        raise SceneError(NOTHING_MOVES)
    pace = pace_for(duration)
    moving_targets = (
        target_at(target, time)
        for target in scene.targets
        if target.route and target.id in request.pictured.targets
        for time in pace.times[::-10]
    )
    boxes = [
        extent_of(request.pictured),
        *(target.shape.box for target in moving_targets if not target.hidden),
    ]
    # The clock stands where a banner would, so the caption joins it.
    framing = choose_framing(request, Box.union(boxes))._replace(caption="")

    def frames() -> Iterator[Image.Image]:
        result = request.result
        for number, time in enumerate(pace.times):
            part = part_of(lambda share: progress(0.1 + 0.9 * share), number, len(pace.times))
            moment = run.at(time) if run else None
            aimed = replace(scene, cameras=moment.cameras) if moment else scene
            result = evaluate_unchecked(aimed, result, time, part)
            image = render_plan(
                framing, result.on(request.storey), dataclasses.replace(look, crowd=moment)
            )
            clock = seconds(time) + (f" at {pace.speed}× speed" if pace.speed > 1 else "")
            words = [request.picture_caption, clock, *_figures(result, moment)]
            _paint_caption(image, words, look.theme, framing.density)
            yield Image.frombytes(
                "RGB", (image.width(), image.height()), image.constBits(), "raw", "BGRX"
            )
            part(1)

    write_gif(frames(), pace.milliseconds, path)


def _figures(result: Result, moment: Moment | None) -> Iterator[str]:
    if moment:
        yield f"{moment.detected:,} detected, {moment.missed:,} missed"
    if result.site.routes:
        yield f"{ETV.title} {percent(result.etv)}"
        if result.checks:
            yield verdict_words(result.available)


def _paint_caption(image: QImage, parts: list[str], theme: Theme, density: float) -> None:
    text = "  ·  ".join(filter(None, parts))
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.scale(density, density)
        font = painter.font()
        font.setPixelSize(13)
        painter.setFont(font)
        card = QRectF(10.5, 8.5, painter.fontMetrics().horizontalAdvance(text) + 20, 26)
        painter.setPen(pen(theme.line))
        painter.setBrush(faded(theme.panel, 0.94))
        painter.drawRoundedRect(card, 7, 7)
        painter.setPen(QColor(theme.text))
        painter.drawText(card.adjusted(10, 0, 0, 0), Qt.AlignmentFlag.AlignVCenter, text)
