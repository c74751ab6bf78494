"""Compare a new aiming method with the Quality paper's, in its Figure 10, and plot the outcome."""

import math

from viewfield.model import Sweep, plot, sweep


def face_the_middle(scene, cameras, score, random):
    x, y = scene.areas[0].position
    return {c.id: math.degrees(math.atan2(y - c.position[1], x - c.position[0])) for c in cameras}


options = Sweep(preset="quality-10", values=[5, 10, 20], runs=3)
study = sweep(options, methods={"Face the middle": face_the_middle})
print(study)
plot(study, figure="aqm").figure.savefig("own_method.png", dpi=150)
