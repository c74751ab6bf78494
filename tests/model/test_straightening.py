"""Straightening photographs that a pinhole camera takes of a sheet of known shape."""

import io

import numpy as np
import pytest
from PIL import Image, ImageDraw
from scipy.spatial.transform import Rotation

from viewfield.model import Rectangle, SceneError, Underlay
from viewfield.model.editing.straightening import in_order, straightened
from viewfield.model.progress import no_progress

SHEET = [(-0.21, -0.15), (0.21, -0.15), (0.21, 0.15), (-0.21, 0.15)]
# A square in the sheet's top left quarter.
MARK = [(-0.15, -0.1), (-0.05, -0.1), (-0.05, 0), (-0.15, 0)]


def photograph(angles, focal):
    """The underlay, and the sheet's corners in the scene."""

    def pixels(points):
        turned = Rotation.from_euler("xyz", angles, True).apply([(*p, 0) for p in points])
        return turned[:, :2] / (turned[:, 2:] + focal / 1500) * focal + (600, 450)

    picture = Image.new("L", (1200, 900), "white")
    ImageDraw.Draw(picture).polygon(pixels(MARK).ravel().tolist(), "black")
    picture.save(file := io.BytesIO(), "PNG")
    plan = Underlay(id="plan", outline=Rectangle((12, 9)), rotation=20, image=file.getvalue())
    return plan, [plan.shape.to_scene(complex(x - 600, 450 - y) / 100) for x, y in pixels(SHEET)]


@pytest.mark.parametrize(
    ("angles", "focal"),
    [((0, 0, 8), 900), ((30, 0, 0), 1000), ((25, -20, 10), 800), ((-30, 25, 0), 1800)],
)
def test_the_sheet_regains_its_shape_whatever_the_order_of_the_clicks(angles, focal):
    plan, (a, b, c, d) = photograph(angles, focal)
    flat = straightened(plan, in_order(plan, [c, a, b, d]), no_progress)
    assert flat.outline.size[0] / flat.outline.size[1] == pytest.approx(1.4, rel=0.01)
    picture = Image.open(io.BytesIO(flat.image))
    rows, columns = np.nonzero(np.asarray(picture) < 128)
    metres = 0.42 / picture.width
    assert (np.ptp(columns) * metres, np.ptp(rows) * metres) == pytest.approx((0.1, 0.1), abs=0.003)
    assert (columns.mean() * metres, rows.mean() * metres) == pytest.approx((0.11, 0.1), abs=0.003)


@pytest.mark.parametrize("points", [[0, 1, 2, 3], [0, 4, 4j, 1 + 1j], [0, 40, 40j, 40 + 40j]])
def test_points_that_are_no_rectangle_on_the_plan_are_refused(points):
    with pytest.raises(SceneError, match="corners"):
        in_order(photograph((0, 0, 0), 900)[0], points)
