"""The storey below, shown faintly through the current one."""

from dataclasses import replace

from viewfield.gui.canvas.frame import Frame, pen
from viewfield.gui.canvas.layers.underlay import paint_underlays
from viewfield.gui.canvas.paths import shape_path
from viewfield.gui.theme import faded
from viewfield.model.scene.structure import OpeningPart


def paint_ghost(frame: Frame) -> None:
    ghost = frame.look.ghost
    if ghost is None:
        return
    paint_underlays(replace(frame, result=ghost))
    line, to_screen = pen(faded(frame.theme.wall, 0.3)), frame.viewport.transform.map
    for body in frame.visible(ghost.site.structure.near(frame.box)):
        if not isinstance(body, OpeningPart):
            frame.painter.strokePath(to_screen(shape_path(body.shape)), line)
