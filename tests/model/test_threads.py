"""Jobs and the window work on the same frozen scene at the same time."""

import subprocess
import sys

PROGRAM = """
from concurrent.futures import ThreadPoolExecutor
import numpy as np, shapely
from viewfield.model import Area, Circle

area = Area(id="a", outline=Circle(1), block=(1, 1))
boxes = shapely.box(-0.3, -0.3, np.arange(2000) / 2000, 0.28)
with ThreadPoolExecutor(2) as pool:
    print(*set(pool.map(lambda _: shapely.covers(area.shape.geometry, boxes).sum(), range(100))))
"""


def test_two_threads_can_test_against_one_shape():
    # In a process of its own, since the fault is a crash. The circle is at x = 0.954 where y = −0.3.
    (covered,) = subprocess.check_output([sys.executable, "-c", PROGRAM], text=True).split()
    assert abs(int(covered) - 0.954 * 2000) < 3
