"""How the plan looks at night: dark, and lit only where a camera sees."""

from dataclasses import replace

from viewfield.gui.canvas.frame import Look
from viewfield.gui.theme import DARK
from viewfield.model import Scene

NIGHT = replace(
    DARK,
    name="night",
    paper="#070b1e",
    grid="#0f1530",
    panel="#131a38",
    line="#2b3560",
    wall="#c3cdf0",
    solid="#3c4670",
    low_solid="#232b4d",
    sight="#ffe9b0",
    bare_floor="#171c3a",
)


def look_in_light_of(scene: Scene, look: Look) -> Look:
    """The look for the screen. Exports keep their own colours, and say "At night" instead."""
    return replace(look, theme=NIGHT) if scene.settings.night else look
