"""What an area or a fragment is for. A job is never stored: it is read from the values."""

from typing import Literal, NamedTuple

from viewfield.model.scene import Area, Fragment, Quality, Require, Scene


class Subject(NamedTuple):
    """What is looked at. It is judged at `height`, or at any height within `heights`.

    It is whole in the picture when both heights of its `extent` are. All are in metres.
    """

    name: Literal["person", "face", "plate"]
    height: float
    heights: tuple[float, float]
    extent: tuple[float, float]
    max_side: float = 180.0
    max_down: float = 90.0


PERSON = Subject("person", 1.0, (0.0, 2.0), (1.0, 1.8))
FACE = Subject("face", 1.6, (1.2, 2.0), (1.4, 1.9), max_side=45.0, max_down=30.0)
PLATE = Subject("plate", 0.5, (0.2, 1.1), (0.3, 1.0), max_side=30.0, max_down=30.0)


class Preset(NamedTuple):
    """A job that needs `density` px/m on a subject.

    `title` offers it, `does` reports it, and `done` follows the share of an area in which it holds.
    """

    id: str
    title: str
    does: str
    done: str
    subject: Subject
    density: float

    def holds(self, plane: float, max_side: float, max_down: float, density: float) -> bool:
        """Whether these limits are at least as strict as the job's."""
        lowest, highest = self.subject.heights
        square_enough = max_side <= self.subject.max_side and max_down <= self.subject.max_down
        return lowest <= plane <= highest and square_enough and density >= self.density


DETECT = Preset("detect", "Detect people", "detects people", "detected", PERSON, 25.0)
OBSERVE = Preset("observe", "Observe people", "observes people", "observed", PERSON, 62.5)
RECOGNISE = Preset("recognise", "Recognise faces", "recognises faces", "recognised", FACE, 125.0)
IDENTIFY = Preset("identify", "Identify faces", "identifies faces", "identified", FACE, 250.0)
EU_PLATES = Preset("plates_eu", "Read plates (EU)", "reads EU plates", "readable", PLATE, 250.0)
US_PLATES = Preset("plates_us", "Read plates (US)", "reads US plates", "readable", PLATE, 427.0)
# For each subject, the more demanding comes later.
PRESETS = (DETECT, OBSERVE, RECOGNISE, IDENTIFY, EU_PLATES, US_PLATES)
FRAGMENT_PRESETS = {
    "Number plate (EU)": EU_PLATES,
    "Number plate (US)": US_PLATES,
    "Face": RECOGNISE,
}


def least_density(need: Require, quality: Quality) -> float:
    """The px/m that a requirement guarantees. Levels by distance guarantee none."""
    level = next((each for each in quality.levels if each.name == need.level), quality.levels[-1])
    return max(need.min_density, (level.min or 0) if quality.by == "pixel_density" else 0)


def subject_of(area: Area, scene: Scene) -> Subject | None:
    """What an area's job is about, or None if it has no job: if it is promised no pixel density."""
    need = area.must_show
    if need is None or not least_density(need, scene.settings.quality):
        return None
    if need.max_down == 90:
        return PERSON
    return FACE if scene.plane_of(area) >= FACE.heights[0] else PLATE


def has_jobs(scene: Scene) -> bool:
    """Whether a scene is a real design, and not one in the papers' terms alone."""
    return any(a.private or a.guarded is not None or subject_of(a, scene) for a in scene.areas)


def area_preset(area: Area, scene: Scene) -> Preset | None:
    """The most demanding job that an area's requirement guarantees, if it amounts to one."""
    need = area.must_show
    if need is None:
        return None
    density = least_density(need, scene.settings.quality)
    max_side = 180 if need.facing is None else need.max_side
    limits = scene.plane_of(area), max_side, need.max_down, density
    preset = next((each for each in reversed(PRESETS) if each.holds(*limits)), None)
    # "Observes people" would hide that much more is asked.
    asks_more = density >= RECOGNISE.density or max_side < 180 or need.max_down < 90
    return None if preset and preset.subject is PERSON and asks_more else preset


def job_words(area: Area, scene: Scene) -> str:
    """An area's job, such as "recognises faces", or "" if it has none."""
    if area.private:
        return "kept private"
    preset = area_preset(area, scene)
    return preset.does if preset else ""


def has_limits(fragment: Fragment) -> bool:
    """Whether a camera can see a fragment and yet be unable to read it."""
    return fragment.max_side < 180 or fragment.max_down < 90 or fragment.min_density > 0


def fragment_preset(fragment: Fragment, plane: float) -> Preset | None:
    """The most demanding job that a fragment's limits guarantee at the height `plane`."""
    limits = plane, fragment.max_side, fragment.max_down, fragment.min_density
    return next((each for each in reversed(FRAGMENT_PRESETS.values()) if each.holds(*limits)), None)


_JOBS = {
    "detect": "Notice that someone is there",
    "observe": "See what people are doing",
    "recognise": "Recognise a known face",
    "identify": "Identify a stranger's face",
    "plates_eu": "Read number plates",
    "plates_us": "Read number plates",
}


_LEVEL_VERBS = "identify", "recognise", "observe", "detect", "monitor"


def purpose_of(area: Area, scene: Scene) -> str:
    """What an area is watched for, such as "Read number plates"."""
    if preset := area_preset(area, scene):
        return _JOBS[preset.id]
    level = area.require.level if area.require else None
    if level in _LEVEL_VERBS:
        return f"Enough detail to {level} people"
    return f"See it in “{level}” detail" if level else "See it"
