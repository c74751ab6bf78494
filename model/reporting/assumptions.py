"""The report's section on the assumptions behind its figures."""

from viewfield.model.installation.quote import is_quoted
from viewfield.model.reporting.contents import is_for_client, standard_of
from viewfield.model.reporting.parts import Heading, Part, TextTable, titled_table
from viewfield.model.scene import Camera, Quality, Scene, Switch
from viewfield.model.studies.timeline.result import Timeline
from viewfield.model.studies.timeline.run import default_step
from viewfield.model.summaries.headlines import headlines_for
from viewfield.model.summaries.job_tables import limits_table
from viewfield.model.units import DENSITY, Units
from viewfield.model.wording import counted, listed, percent, seconds


def assumption_parts(scene: Scene, time: float, timeline: Timeline | None) -> list[Part]:
    rows, limits = _site_rows(scene), limits_table(scene)
    if limits.rows:
        text = (
            "A camera counts for a face or a plate only within the limits listed below. Facing is "
            "anticlockwise from east. Motion blur, headlights and hats are not modelled."
        )
        rows.append(("Jobs", text))
    if scene.private_areas:
        text = (
            "Private areas are left out of the floor's figures and of the blind spots. A planned "
            "mask is taken to hide the whole area. No legal compliance is claimed."
        )
        rows.append(("Privacy", text))
    if timeline:
        text = f"Plans and figures show the site at {seconds(time)}, except those over time, "
        rows.append(("Time", f"{text}which are taken every {default_step(scene):g} s."))
    rows += _camera_rows(scene)
    if scene.description:
        rows.append(("About the scene", scene.description))
    parts: list[Part] = [TextTable(("Subject", "Assumption"), (False, False), rows)]
    parts += titled_table(limits)
    return parts if is_for_client(scene) else [*parts, *glossary_parts(scene)]


def unchecked_notes(scene: Scene) -> list[str]:
    """The warning for a first page, if the figures rest on walls that nobody has looked over."""
    found = any(obstacle.unchecked for obstacle in scene.obstacles)
    return ["Walls were found automatically in a picture, and have not been checked."] * found


def glossary_parts(scene: Scene) -> list[Part]:
    terms = [(headline.title, headline.meaning) for headline in headlines_for(scene)]
    table = TextTable(("Figure", "Meaning"), (False, False), terms)
    return [Heading("What the figures mean"), table] if terms else []


def _site_rows(scene: Scene) -> list[tuple[str, str]]:
    rows = [
        (
            "Seeing",
            "A camera sees a place that lies in its field of view, within its range, with a clear "
            "line of sight. Lighting, weather, glare, focus and compression are not modelled.",
        ),
        ("Height", _describe_heights(scene)),
    ]
    if scene.obstacles:
        text = "An obstacle with a height can be seen over; one without blocks at any height."
        if any(obstacle.see_through for obstacle in scene.obstacles):
            text += " Those marked as see-through block nothing."
        if any(obstacle.base for obstacle in scene.obstacles):
            text += " Cameras see under a raised one, such as a canopy, and the floor there counts."
        rows.append(("Obstacles", " ".join([text, *unchecked_notes(scene)])))
    if scene.openings:
        rows.append(("Doors and windows", _describe_openings(scene)))
    if scene.targets:
        hiding = "Targets hide each other and the floor, and each hides its own far side."
        alone = "A target hides its own far side, and nothing else."
        rows.append(("Targets", hiding if scene.settings.targets_occlude else alone))
    if scene.areas:
        sides = [side for area in scene.areas for side in area.block]
        size = " to ".join(dict.fromkeys(map(scene.units.length, (min(sides), max(sides)))))
        text = f"The floor is cut into blocks of about {size} a side, each judged at its centre."
        rows += [
            ("Floor", text),
            ("Quality", _describe_levels(scene.settings.quality, scene.units)),
        ]
    return rows


def _camera_rows(scene: Scene) -> list[tuple[str, str]]:
    rows = []
    parts: tuple[Camera | Switch, ...] = (*scene.cameras, *scene.switches)
    if any(part.failure_probability for part in parts):
        units = any(camera.device for camera in scene.cameras)
        heads = ", but the heads of one unit fail together" if units else ""
        switches = " When a switch fails, so do its cameras." if scene.switches else ""
        rows.append(("Failures", f"Cameras fail independently of each other{heads}.{switches}"))
    if any(camera.motorised for camera in scene.cameras):
        rows.append(
            ("Pan and tilt", "Motorised cameras are held at the heading and tilt in the schedule.")
        )
    if scene.settings.night or any(camera.night_range is not None for camera in scene.cameras):
        light = "at night" if scene.settings.night else "by day, unless they say otherwise"
        text = (
            f"Plans and figures show the site {light}. At night a camera sees only as far as its "
        )
        rows.append(("Light", f"{text}night range, and one with none is taken to have a lit view."))
    if not is_quoted(scene) and any(camera.price is not None for camera in scene.cameras):
        text = "Cost is the sum of the prices of the cameras in use"
        unpriced = any(camera.enabled and camera.price is None for camera in scene.cameras)
        rows.append(("Cost", text + (", so it leaves out the unpriced." if unpriced else ".")))
    return rows


def _describe_openings(scene: Scene) -> str:
    doors = [opening for opening in scene.openings if opening.is_door]
    windows = [opening for opening in scene.openings if not opening.is_door]
    sentences = []
    if doors:
        open_count = sum(door.is_open(scene.settings.doors_open) for door in doors)
        shut_count = len(doors) - open_count
        sentences.append(
            f"{counted(len(doors), 'door')}: {open_count} open or glazed, {shut_count} shut."
        )
    if windows:
        clear = sum(window.see_through for window in windows)
        sentences.append(
            f"{counted(len(windows), 'window')}: {clear} clear, {len(windows) - clear} opaque."
        )
    sentences.append(
        "Sight passes through an open door or a clear window only between its sill and its top. "
        "Reflections in glass, and the leaf of an open door, are not modelled."
    )
    return " ".join(sentences)


def _describe_heights(scene: Scene) -> str:
    default_height = scene.settings.view_height
    planes = [(area.label, scene.plane_of(area)) for area in scene.areas]
    planes += [(target.label, scene.plane_of(target)) for target in scene.targets]
    exceptions = "; ".join(
        f"{listed([name for name, own in planes if own == plane], 'place')} at {scene.units.length(plane)}"
        for plane in sorted({plane for _, plane in planes} - {default_height})
    )
    if planes and all(plane != default_height for _, plane in planes):
        return f"Coverage is judged at these heights above the floor: {exceptions}."
    level = (
        f"{scene.units.length(default_height)} above the floor"
        if default_height
        else "at floor level"
    )
    return f"Coverage is judged {level}" + (f", except: {exceptions}." if exceptions else ".")


def _describe_levels(quality: Quality, units: Units) -> str:
    length_unit = "foot" if units.lengths == "ft" else "metre"
    limits = (
        f"up to {percent(level.reach)} of a camera's reach"
        if quality.by == "distance"
        else f"from {units.number(level.min or 0, DENSITY, 1, trim=True)} pixels per {length_unit}"
        for level in quality.levels
    )
    # Weights only enter the papers' figures.
    weighted = quality.by == "distance"
    lines = [
        f"{level.name}: {limit}" + (f", with weight {level.weight:g}" if weighted else "")
        for level, limit in zip(quality.levels, limits, strict=True)
    ]
    standard = standard_of(quality)
    return "\n".join([f"The levels are those of {standard}.", *lines] if standard else lines)
