import io
from pathlib import Path

import pytest
from PIL import Image

from viewfield.model import Scene
from viewfield.model.editing.underlays import calibrated
from viewfield.model.importing.pictures import import_picture
from viewfield.model.progress import no_progress

OFFICE = Path(__file__).parents[3] / "shared/real/plans/rmf_office.png"


@pytest.mark.skipif(not OFFICE.exists(), reason="needs the real plans")
def test_a_calibrated_scan_gives_its_other_printed_length():
    [plan] = import_picture(Scene(), OFFICE, no_progress).scene.underlays
    columns = Image.open(io.BytesIO(plan.image)).width

    def at(underlay, x, y):
        box = underlay.shape.box
        return complex(box.left, box.top) + complex(x, -y) * box.width / columns

    plan = calibrated(plan, at(plan, 258.7, 1426.9), at(plan, 2624.5, 1625.2), 20.089)
    assert abs(at(plan, 580.8, 43.4) - at(plan, 80.3, 1025.0)) == pytest.approx(9.315, rel=0.005)
