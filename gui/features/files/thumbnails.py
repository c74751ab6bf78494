"""Small pictures of the samples, drawn by the plan's own renderer."""

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QImage, QPainter

from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.renderer import frame_for, paint_plan
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.kinds import APPEARANCES
from viewfield.gui.theme import Theme
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.formats.samples import OPENING_TIMES, load_sample
from viewfield.model.progress import Progress

SIZE = QSize(176, 110)
# Drawn this many times too large, which keeps symbols and lines in proportion once it is shrunk.
_OVERSIZE = 2
_MARGIN = 14


def sample_thumbnail(name: str, theme: Theme, progress: Progress) -> QImage:
    """Draw a sample at the moment at which it opens. It may run on any thread."""
    result = evaluate_unchecked(load_sample(name), None, OPENING_TIMES.get(name, 0.0), progress)
    if result.scene.storeys:
        result = result.on(result.scene.storeys[0].id)
    image = QImage(SIZE * _OVERSIZE, QImage.Format.Format_RGB32)
    image.fill(Qt.GlobalColor.white)
    viewport = Viewport(image.width(), image.height()).fitting(extent_of(result), (_MARGIN,) * 4)
    with QPainter(image) as painter:
        look = Look(theme, grid=False, poles=frozenset())
        paint_plan(frame_for(painter, viewport, result, look, APPEARANCES))
    return image
