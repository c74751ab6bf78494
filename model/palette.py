"""The colours of the editor and of `plot`. They carry the data, so all that is not data is grey."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Theme:
    """The editor's colours, as #rrggbb.

    Ramps run from least to most. A step has the same hue in every theme, and stays apart from the
    other steps and from `unseen` with red-green colour blindness.
    """

    name: str
    panel: str
    field: str
    hover: str
    selected: str
    line: str
    text: str
    muted: str
    accent: str
    on_accent: str
    good: str
    bad: str
    # Between the two: met, but with problems.
    amber: str
    paper: str
    grid: str
    wall: str
    solid: str
    low_solid: str
    glass: str
    door: str
    body: str
    # A target in a picture with depth.
    target: str
    sight: str
    fragment: str
    note: str
    unseen: str
    # Floor that no camera sees: where something is required of it, and where nothing is.
    unseen_floor: str
    bare_floor: str
    short: str
    marked: str
    # The lines over floor that falls short of its requirement.
    hatch: str
    mount: str
    cable: str
    quality_ramp: tuple[str, ...]
    # ν of 1, 2, 3 and more.
    count_ramp: tuple[str, ...]
    count_floor_ramp: tuple[str, ...]
    route_ramp: tuple[str, ...]
    # A private area: unseen, seen through a mask, seen.
    privacy_ramp: tuple[str, ...]
    # Lost, worse, same, better, gained, never seen.
    change_ramp: tuple[str, ...]
    series: tuple[str, ...]
    # Tell cameras apart. None is near `unseen`.
    cameras: tuple[str, ...]

    def series_colour(self, number: int | None) -> str:
        return self.muted if number is None else self.series[number % len(self.series)]


# fmt: off
LIGHT = Theme(
    name="light",
    panel="#ffffff", field="#f6f7f9", hover="#eceff3", selected="#dbe7fd", line="#d9dde4",
    text="#1b2330", muted="#616c7c", accent="#1f63e0", on_accent="#ffffff",
    good="#12805c", bad="#cf3222", amber="#b45f00",
    paper="#f7f8fa", grid="#e9ecf0", wall="#2a3342", solid="#b4bcc8", low_solid="#dde1e7",
    glass="#2f9fd8", door="#8a4b2d", body="#ffffff", sight="#1f74a8", fragment="#e0249a",
    note="#f2b400", target="#a58bf5", bare_floor="#eff1f4",
    unseen="#e02d1b", unseen_floor="#f7937f", short="#fbdf8a", marked="#8c1d6b", mount="#12946a",
    cable="#5b2fc4",
    quality_ramp=("#fff8b8", "#e9f6cf", "#bbe5cd", "#9fd8e8", "#94c0f2", "#9099ea"),
    count_ramp=("#ffc414", "#12b892", "#2b8cff", "#5a189a"),
    count_floor_ramp=("#ffeaa6", "#a6e0cd", "#8fc0fb", "#9c7fd0"),
    hatch="#d9530b", privacy_ramp=("#e4e7ec", "#b9c0d4", "#d9381e"),
    route_ramp=("#c9cfd9", "#97a1b1", "#5d6879", "#1b2330"),
    change_ramp=("#e0452b", "#f8c291", "#dde3ea", "#a3cff0", "#2a76d2", "#8a93a1"),
    series=("#1f63e0", "#e07b00", "#12946a", "#c2479b", "#7a4fe0", "#1aa6c9", "#a38b00", "#8a4b2d"),
    cameras=("#1d4ed8", "#c0268f", "#0b7a4b", "#a16207", "#6d28d9", "#0e7490",
             "#5f7f0a", "#7c3a21", "#1e2f8f", "#a855c8", "#334155", "#9d174d"),
)
DARK = Theme(
    name="dark",
    panel="#1a1f28", field="#12161d", hover="#262d39", selected="#233c66", line="#323a48",
    text="#e6eaf0", muted="#96a1b2", accent="#62a0ff", on_accent="#0b1220",
    good="#43cf9c", bad="#ff7a66", amber="#ffab45",
    paper="#10141a", grid="#191f28", wall="#cfd6e0", solid="#4d5666", low_solid="#2e3541",
    glass="#62c6f5", door="#e8b48f", body="#1a1f28", sight="#9cc4e0", fragment="#ff6ec7",
    note="#e8b420", target="#8b6cf0", bare_floor="#232833",
    unseen="#f5402c", unseen_floor="#c9503d", short="#8f7420", marked="#f08ad0", mount="#43cf9c",
    cable="#c9b3ff",
    quality_ramp=("#3d3910", "#39482c", "#2f5d49", "#286b7d", "#3874b4", "#7c88dc"),
    count_ramp=("#ffd02e", "#1fc9a0", "#6eb2ff", "#9346e8"),
    count_floor_ramp=("#5c4c1a", "#256a5a", "#3670b4", "#a687e0"),
    hatch="#ffb454", privacy_ramp=("#232935", "#454e68", "#f5402c"),
    route_ramp=("#454e5e", "#737e90", "#aab4c3", "#f2f5f9"),
    change_ramp=("#ff5a3c", "#96603a", "#3a4352", "#2f6496", "#62b0ff", "#05070a"),
    series=("#62a0ff", "#ffab45", "#43cf9c", "#f08ad0", "#b49cff", "#5fd6f2", "#e0cd52", "#d19573"),
    cameras=("#7fb0ff", "#ff8ad8", "#5fe3a1", "#ffd24d", "#b89cff", "#6fe3f5",
             "#c3e85a", "#e0b08a", "#8f96ff", "#e9b8ff", "#d5dde8", "#ffb3c7"),
)
# fmt: on
THEMES = {theme.name: theme for theme in (LIGHT, DARK)}


def blend(one: str, other: str, share: float) -> str:
    """The colour `share` of the way, from 0 to 1, from `one` to `other`."""
    channels = zip(bytes.fromhex(one[1:]), bytes.fromhex(other[1:]), strict=True)
    return "#" + bytes(round(x + (y - x) * share) for x, y in channels).hex()


def ramp_steps(ramp: tuple[str, ...], count: int) -> list[str]:
    """`count` colours at even steps along a ramp. A single one is the ramp's end."""
    last = len(ramp) - 1
    positions = [last * step / (count - 1) for step in range(count)] if count > 1 else [last]
    return [blend(ramp[int(at)], ramp[min(int(at) + 1, last)], at % 1) for at in positions]


def level_colours(theme: Theme, count: int) -> list[str]:
    """A colour for each quality level, from the worst. A few leave out the ramp's two ends."""
    return ramp_steps(theme.quality_ramp if count > 4 else theme.quality_ramp[1:-1], count)


def count_classes(unseen: str, ramp: tuple[str, ...]) -> dict[str, str]:
    """The colours for 0, 1, 2 and more cameras, by label."""
    labels = [*map(str, range(len(ramp))), f"{len(ramp)}+"]
    return dict(zip(labels, (unseen, *ramp), strict=True))
