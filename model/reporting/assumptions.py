"""What a report's figures rest on."""

from viewfield.model.coverage.headlines import headlines_for
from viewfield.model.reporting.parts import Heading, Listing, Part
from viewfield.model.scene import Quality, Scene
from viewfield.model.studies.timeline.run import Timeline, usual_step
from viewfield.model.wording import metres, percent, seconds


def assumption_parts(scene: Scene, time: float, run: Timeline | None) -> list[Part]:
    rows = [
        (
            "Seeing",
            "A camera sees a place that lies in its field of view, within its range, with a clear "
            "line of sight. Lighting, weather, glare, focus and compression are not modelled.",
        ),
        ("Height", _heights(scene)),
    ]
    if scene.obstacles:
        words = "An obstacle with a height can be seen over; one without blocks at any height."
        if any(obstacle.see_through for obstacle in scene.obstacles):
            words += " Those marked as see-through block nothing."
        rows.append(("Obstacles", words))
    if scene.targets:
        hiding = "Targets hide each other and the floor, and each hides its own far side."
        alone = "A target hides its own far side, and nothing else."
        rows.append(("Targets", hiding if scene.settings.targets_occlude else alone))
    if scene.areas:
        sides = [side for area in scene.areas for side in area.block]
        size = " to ".join(dict.fromkeys(map(metres, (min(sides), max(sides)))))
        words = f"The floor is cut into blocks of about {size} a side, each judged at its centre."
        rows += [("Floor", words), ("Quality", _levels(scene.settings.quality))]
    if run:
        words = f"Plans and figures show the site at {seconds(time)}, except those over time, "
        rows.append(("Time", f"{words}which are taken every {usual_step(scene):g} s."))
    if any(camera.failure_probability for camera in scene.cameras):
        rows.append(("Failures", "Cameras fail independently of each other."))
    if any(camera.motorised for camera in scene.cameras):
        rows.append(
            ("Pan and tilt", "Motorised cameras are held at the heading and tilt in the schedule.")
        )
    if any(camera.price is not None for camera in scene.cameras):
        words = "Cost is the sum of the prices of the cameras in use"
        unpriced = any(camera.enabled and camera.price is None for camera in scene.cameras)
        rows.append(("Cost", words + (", so it leaves out the unpriced." if unpriced else ".")))
    if scene.description:
        rows.append(("About the scene", scene.description))
    parts: list[Part] = [Listing(("Subject", "Assumption"), (False, False), rows)]
    terms = [(h.title, h.meaning) for h in headlines_for(scene)]
    if terms:
        parts += [
            Heading("What the figures mean"),
            Listing(("Figure", "Meaning"), (False, False), terms),
        ]
    return parts


def _heights(scene: Scene) -> str:
    usual = scene.settings.view_height
    planes = [(b.label, scene.plane_of(b)) for b in scene.areas]
    planes += [(b.label, scene.plane_of(b)) for b in scene.targets]
    others = "; ".join(f"{name} at {metres(plane)}" for name, plane in planes if plane != usual)
    level = f"{metres(usual)} above the floor" if usual else "at floor level"
    return f"Coverage is judged {level}" + (f", except: {others}." if others else ".")


def _levels(quality: Quality) -> str:
    limits = (
        f"up to {percent(level.reach)} of a camera's reach"
        if quality.by == "distance"
        else f"from {level.min:g} pixels per metre"
        for level in quality.levels
    )
    return "\n".join(
        f"{level.name}: {limit}, with weight {level.weight:g}"
        for level, limit in zip(quality.levels, limits, strict=True)
    )
