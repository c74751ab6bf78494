"""Snapping to the lines of the underlays that are on show."""

from concurrent.futures import Future, ThreadPoolExecutor
from functools import lru_cache

from viewfield.gui.canvas.layers.underlay import decoded_picture
from viewfield.gui.canvas.layers.underlay_sources import Raster
from viewfield.model import Scene, SceneError
from viewfield.model.editing.walls.tracing import Snap, VectorLines, snap_to_ink
from viewfield.model.geometry import Box
from viewfield.model.progress import no_progress

_reader = ThreadPoolExecutor(1, "plan-lines")


def snap_to_plan(scene: Scene, point: complex, reach: float) -> Snap | None:
    """Snap to the topmost underlay that has a line within `reach` metres.

    An SVG's lines are read in the background, and offer nothing until they are ready.
    """
    for underlay in reversed(scene.underlays):
        if underlay.hidden or not underlay.box.touches(Box.about(point, reach)):
            continue
        source, snap = decoded_picture(scene, underlay.image, no_progress), None
        if isinstance(source, Raster):
            snap = snap_to_ink(underlay, source.size, source.grey, point, reach)
        elif source and (reading := svg_lines(underlay.image)).done():
            lines = reading.result()
            snap = lines.snap(underlay, point, reach) if lines else None
        if snap:
            return snap
    return None


@lru_cache(maxsize=8)
def svg_lines(image: bytes) -> Future[VectorLines | None]:
    """Start to read an SVG's lines. They are None if it cannot be read."""
    return _reader.submit(_read_lines, image)


def _read_lines(image: bytes) -> VectorLines | None:
    from viewfield.model.importing.vector_pages.svg_paths import svg_page

    try:
        page = svg_page(image, no_progress)
    except SceneError:
        return None
    return VectorLines(page.visible_lines(), page.size)
