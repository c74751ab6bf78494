"""The papers' experiments, as far as their text states them. docs/studies.md lists what is ours."""

from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.studies.sweep.options import PRESET_OPTIONS, Sweep


class Preset(NamedTuple):
    """A paper's experiment, and the figure that its chart shows."""

    title: str
    options: Sweep
    figure: str = "etv"


_FIELD = Sweep(field=(300, 600), cameras=40, targets=5, radius=20, range=120, angle=60, runs=10)
_ROWS = replace(_FIELD, layout="rows")
_ANGLES = replace(_ROWS, compare="angle", compare_values=(30, 60, 120))
_RADII = replace(_ROWS, compare="radius", compare_values=(20, 50))
_CROWD = replace(_RADII, parameter="targets", values=(5, 8, 10, 12, 15))
_ONE_CAMERA = Sweep(
    parameter="angle",
    values=tuple(range(15, 180, 15)),
    field=(500, 500),
    block=8.5,
    layout="grid",
    cameras=1,
    range=150,
    targets=0,
)

PRESETS = {
    "availability-6": Preset("Availability, Fig. 6", replace(_RADII, layout="scatter")),
    "availability-6-random": Preset(
        "Availability, 6 random",
        replace(_RADII, layout="scatter", angle=90, angle_spread=75),
    ),
    "availability-7": Preset("Availability, Fig. 7", replace(_ROWS, values=(120,))),
    "availability-8a": Preset("Availability, Fig. 8a", _ANGLES),
    "availability-8b": Preset("Availability, Fig. 8b", replace(_ANGLES, radius=50)),
    "availability-9a": Preset("Availability, Fig. 9a", replace(_ANGLES, radius=50, targets=20)),
    "availability-9b": Preset("Availability, Fig. 9b", replace(_RADII, targets=20)),
    "availability-10": Preset(
        "Availability, Fig. 10", replace(_CROWD, min_etv=0.4, min_target_etv=0.2), "lowest_etv"
    ),
    "quality-8": Preset("Quality, Fig. 8", _ONE_CAMERA, "covered_area"),
}
PRESET_OPTIONS.update((name, preset.options) for name, preset in PRESETS.items())
