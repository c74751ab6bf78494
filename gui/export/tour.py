"""The saved views as an animated GIF, for a slide."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from PIL import Image

from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.layers.underlay import prepare_underlays
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.export.framing import choose_framing
from viewfield.gui.export.picture import render_overview, render_plan
from viewfield.gui.export.request import NO_TOUR, ExportRequest
from viewfield.model import SceneError
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.exporting.gif import write_gif
from viewfield.model.geometry import Box
from viewfield.model.progress import Progress, part_of
from viewfield.model.rendering.orbit import Orbit

# Long enough to read a caption.
_MILLISECONDS = 4000
_LAYOUT_WIDTH, _MARGINS = 1280, (40, 72, 40, 84)


def write_tour(request: ExportRequest, path: Path, progress: Progress) -> None:
    scene = request.scene
    if not scene.views:
        raise SceneError(NO_TOUR)
    prepare_underlays(scene, lambda _: progress(0))
    look = replace(request.look or Look(), against=None, marks=None, crowd=None)
    height = request.height or round(request.width * 9 / 16)
    screen = Viewport(_LAYOUT_WIDTH, round(_LAYOUT_WIDTH * height / request.width))

    def frames() -> Iterator[Image.Image]:
        for number, view in enumerate(scene.views):
            part, box = part_of(progress, number, len(scene.views)), Box(*view.frame)
            step = replace(
                request,
                result=evaluate_unchecked(scene, request.result, view.time, part),
                look=replace(look, floor=view.floor),
                view=screen.fitting(box, _MARGINS),
                height=height,
                storey=view.storey,
                orbit=Orbit.framing(box, *view.orbit) if view.orbit else None,
            )
            caption = " · ".join(filter(None, (step.picture_caption, view.caption)))
            framing = choose_framing(step)._replace(caption=caption)
            if step.orbit:
                image = render_overview(framing, step)
            else:
                image = render_plan(framing, step.pictured, step.look)
            size = image.width(), image.height()
            yield Image.frombytes("RGB", size, image.constBits(), "raw", "BGRX")
            part(1)

    write_gif(frames(), _MILLISECONDS, path)
