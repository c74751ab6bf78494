"""The steps from a client's plan to a report, and which of them a scene has been through."""

from typing import Literal

from viewfield.model.scene import Scene

Step = Literal["scale", "walls", "areas", "cameras", "report"]


def is_half_made_site(scene: Scene) -> bool:
    """Whether a scene is of a real site, and still lacks cameras or something for them to see.

    A real site is one with a plan, or one that is graded by pixel density.
    """
    is_site = bool(scene.underlays) or scene.settings.quality.by == "pixel_density"
    return is_site and not (scene.cameras and (scene.areas or scene.targets))


def steps_done(scene: Scene, scaled: bool, unmet: bool, reported: bool) -> dict[Step, bool]:
    """Whether each step is done, in order. A scene cannot tell if it is `scaled` or `reported`.

    Anything that is drawn is taken to be drawn to scale. The cameras are not done while some
    requirement is `unmet`, unless the design has been reported as it is.
    """
    drawn = len(scene.items) > len(scene.underlays)
    return {
        "scale": scaled or drawn or scene.reference.origin is not None,
        "walls": bool(scene.obstacles),
        "areas": bool(scene.areas or scene.targets),
        "cameras": bool(scene.cameras) and (reported or not unmet),
        "report": reported,
    }


def next_step(done: dict[Step, bool]) -> Step | None:
    """The step to take next, or None at the end. Walls may be skipped, as an open site has none."""
    skipped = {"walls"} if done["areas"] else set()
    return next((step for step in done if not done[step] and step not in skipped), None)
