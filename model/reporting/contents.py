"""Which sections a report can have, and which it has unless the user chooses."""

from collections.abc import Iterable
from typing import NamedTuple

from viewfield.model.errors import SceneError
from viewfield.model.installation.quote import is_quoted
from viewfield.model.scene import Project, Quality, Scene
from viewfield.model.scene.settings import QUALITY_SCALES

# The titles, by the names that the command line and the settings use, in the report's order.
SECTIONS = {
    "cover": "Cover",
    "quote": "Quote",
    "recording": "Recording and cabling",
    "requirements": "Requirements",
    "faces": "Faces and plates",
    "3d": "In three dimensions",
    "privacy": "Privacy",
    "night": "At night",
    "blind-spots": "Blind spots",
    "detail": "Coverage in detail",
    "failures": "Critical cameras",
    "time": "Over time",
    "alternatives": "Alternatives",
    "schedule": "Camera schedule",
    "cameras": "Camera by camera",
    "assumptions": "Assumptions",
}
# These repeat the cover or the summary, or need the papers' terms or coordinates.
_NOT_FOR_A_CLIENT = {"requirements", "3d", "night", "detail", "time", "schedule"}


class Contents(NamedTuple):
    """The user's choices for a report. With `sections` None it has the usual ones for its scene.

    Without `show_margin`, the installer's margin is folded into the prices.
    """

    sections: frozenset[str] | None = None
    show_margin: bool = False

    def sections_for(self, scene: Scene) -> frozenset[str]:
        if self.sections is not None:
            return self.sections
        if is_for_client(scene):
            return frozenset(SECTIONS.keys() - _NOT_FOR_A_CLIENT)
        wanted = {
            "cover": scene.project != Project(),
            "quote": is_quoted(scene),
            "recording": is_quoted(scene),
        }
        return frozenset(name for name in SECTIONS if wanted.get(name, True))


USUAL_CONTENTS = Contents()


def is_for_client(scene: Scene) -> bool:
    """Whether the scene is graded as real sites are, by pixel density, and not as in the papers."""
    return scene.settings.quality.by == "pixel_density"


def standard_of(quality: Quality) -> str:
    """The standard and edition whose pixel densities the levels are; empty if they are others."""
    densities = [level.min for level in quality.levels]
    for name, preset in QUALITY_SCALES.items():
        same = densities == [level.min for level in preset.levels]
        if same and quality.by == preset.by == "pixel_density":
            return name
    return ""


def sections_named(names: Iterable[str]) -> frozenset[str]:
    """The sections with these names, among which may be "all" and "none". Raises SceneError."""
    chosen = [name.strip().lower() for name in names]
    for name in chosen:
        if name not in (*SECTIONS, "all", "none"):
            choices = ", ".join(SECTIONS)
            raise SceneError(f'there is no section "{name}"; choose from {choices}, all or none')
    return frozenset(name for name in SECTIONS if name in chosen or "all" in chosen)
