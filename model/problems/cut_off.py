"""A subject that is seen at the area's own height, but not whole."""

import numpy as np

from viewfield.model.coverage.jobs import Subject
from viewfield.model.on_site.conditions import Conditions
from viewfield.model.problems.base import Condition, Loss
from viewfield.model.scene import Scene
from viewfield.model.sight.view import View


def _add(conditions: Conditions, subject: Subject, scene: Scene) -> Conditions:
    return conditions._replace(heights=subject.extent)


def _out_of_picture(loss: Loss) -> list[bool]:
    """Whether the subject's bottom, and its top, would be missed even with nothing in the way."""
    views = (View(loss.cameras[0], [], height) for height in loss.subject.extent)
    return [not view.sees(np.array([loss.spot]))[0] for view in views]


def _fault(loss: Loss) -> str:
    bottom, top = _out_of_picture(loss)
    plural = {"person": "people", "face": "faces", "plate": "plates"}[loss.subject.name]
    if not (bottom or top):
        return f"{plural} are partly hidden"
    return f"{'heads' if top and plural == 'people' else plural} are cut off"


def _advice(loss: Loss) -> str:
    bottom, top = _out_of_picture(loss)
    name, heights = loss.cameras[0].label, loss.subject.extent
    low, high = (loss.scene.units.length(height, 1) for height in heights)
    if bottom and top:
        return f"{name} cannot hold {low} to {high} in its picture. Widen it, or move it back."
    if top:
        return f"{name} misses what is {high} up. Tilt it up, or mount it lower."
    if bottom:
        return f"{name} misses what is {low} up. Tilt it down, or move it back."
    return f"Something stands between {name} and {low} to {high}. Move it, or add a camera."


CUT_OFF = Condition("cut_off", _add, _fault, _advice)
