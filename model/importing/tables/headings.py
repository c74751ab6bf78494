"""What a table's headings mean: each column's key, and the unit that it names."""

import re
from collections.abc import Mapping
from itertools import zip_longest
from typing import NamedTuple

from viewfield.model.parsing import LENGTHS, UNIT_WORDS, unit_named
from viewfield.model.spreadsheets.cells import text_of
from viewfield.model.spreadsheets.data_sheets import AXIS_ORDER
from viewfield.model.spreadsheets.workbooks import Cell

_OTHER_UNITS = ("%", "mp", "$", "£", "€")
# Titles that give a column only if no other does, since a table may well have several of them.
_LOOSE_TITLES = {
    "price": r"(?!.*\b(total|ext|extended|line|sum|gesamt\w*|code|date|install\w*|labou?r)\b)"
    r".*(\b(price|cost|msrp|rrp|srp|uvp|prix|precio|prezzo|preço|prijs|pris|cena)|preis)\b.*",
    "model": r"(mfr |mfg |manufacturer )?(part|item|product|model|article|order|stock)"
    r"( (no|nr|number|code|name))?|sku|mpn|p n|modell?[eo]?|modèle|artikel\w*( nr)?|référence",
    "storey": r"(floor |building )?level( name)?|lvl|(floor|storey) (no|name|number)|[eé]tage|geschoss"
    r"|stockwerk|ebene|niveau|planta|piso|piano|verdieping",
    "field of view": r"h(orizontal)? (fov|field of view|angle of view)|(fov|field of view) h(orizontal)?"
    r"|aov|(blick|bild|öffnungs)winkel|sichtfeld|(angle|champ) de (vue|vision)|ángulo de visión",
    "resolution": r"(image|video|max|maximum) resolution|auflösung|résolution|resolución|risoluzione",
}


class Heading(NamedTuple):
    """A column's heading. `place` is its index, and `key` is empty if it is not understood."""

    place: int
    title: str
    key: str
    unit: str


def keys_by_title(titles: Mapping[str, str]) -> dict[str, str]:
    """A lookup from every normalised heading to its column's key."""
    keys = {
        _match_key(title): key
        for key, others in titles.items()
        for title in (key, *others.split(","))
    }
    keys.pop("", None)
    return keys


def headings_in(cells: list[Cell], keys: Mapping[str, str]) -> list[Heading]:
    titles = enumerate(map(text_of, cells))
    return [Heading(place, title, *_key_and_unit(title, keys)) for place, title in titles if title]


def loose_headings(headings: list[Heading], keys: Mapping[str, str]) -> list[Heading]:
    """For each key that no heading gives, the first unknown one that probably does."""
    lacking = set(keys.values()) - {heading.key for heading in headings}
    found: dict[str, Heading] = {}
    for heading in headings:
        words = " ".join(re.findall(r"[^\W_]+", _name_and_unit(heading.title)[0]))
        for key, pattern in _LOOSE_TITLES.items():
            if not heading.key and key in lacking and re.fullmatch(pattern, words):
                found.setdefault(key, heading._replace(key=key))
    return list(found.values())


def stacked_headings(
    upper: list[Cell], lower: list[Cell], keys: Mapping[str, str]
) -> list[Heading]:
    """Headings that take two rows: "Position (ft)" over "X" and "Y", or "Range" over "ft".

    The list is empty if the lower row holds numbers, and so is no row of headings.
    """
    if any(re.match(r"\W*\d", text_of(cell)) for cell in lower):
        return []
    headings, spanning = [], ""
    for place, pair in enumerate(zip_longest(upper, lower, fillvalue="")):
        top, bottom = map(text_of, pair)
        # A title that spans several columns stands in the first of them.
        spanning = top or (spanning if bottom else "")
        unit = unit_named(bottom.strip("()[] "))
        if unit in UNIT_WORDS or unit in _OTHER_UNITS:
            key = _key_and_unit(top, keys)[0]
        else:
            name, shared_unit = _name_and_unit(spanning)
            key, unit = _key_and_unit(f"{name} {bottom}", keys)
            if not key:
                key, unit = _key_and_unit(bottom, keys)
            if not key and top and re.fullmatch(r"[(\[].*|\W*", bottom):
                key, unit = _key_and_unit(top, keys)
            unit = unit or (shared_unit if shared_unit in UNIT_WORDS or not bottom else "")
        if top or bottom:
            headings.append(Heading(place, f"{spanning} {bottom}".strip(), key, unit))
    return headings


def length_unit_in(cells: list[Cell]) -> str:
    """The unit in a remark such as "All dimensions in feet" or "Units: mm", or nothing."""
    remark = " ".join(map(text_of, cells))[:1000].lower()
    stated = r"\b(?:dimensions|lengths|distances|measurements|units?)(?: are)?(?: in|:|\s)\s*(\w+)"
    units = map(unit_named, re.findall(stated, remark))
    return next((unit for unit in units if unit in LENGTHS), "")


def _key_and_unit(title: str, keys: Mapping[str, str]) -> tuple[str, str]:
    if key := keys.get(_match_key(title[:200])):
        return key, ""
    name, unit = _name_and_unit(title)
    return keys.get(_match_key(name), ""), unit


def _name_and_unit(title: str) -> tuple[str, str]:
    """Split a title such as "Range (ft)", "range_ft" or "Range in feet"."""
    title = " ".join(title[:200].lower().replace("（", "(").replace("）", ")").split())
    if bracketed := re.fullmatch(r"(.*?)[(\[](?:in )?(.*)[)\]]\W*", title):
        unit = bracketed[2].strip(" .")
        if re.fullmatch(r"f\w*t\.? ?(?:[-/&+]|and)? ?in\w*", unit):
            return bracketed[1], "ft"
        if unit in ("decimal degrees", "wgs84"):
            return bracketed[1], "°"
        return bracketed[1], UNIT_WORDS.get(unit, unit)
    if axes := re.fullmatch(rf"(.+?) ({AXIS_ORDER})", title):
        return axes[1], axes[2]
    last = re.fullmatch(r"(.*?)(?: in |[ _/,-]+)([a-z]+|['\"%])\.?", title)
    if last and (last[2] in UNIT_WORDS or last[2] in _OTHER_UNITS):
        return last[1], unit_named(last[2])
    return title, ""


def _match_key(title: str) -> str:
    """Reduce a title to lower-case letters and digits, for matching.

    Foot and inch marks stay, so that a heading with one is not taken for metres.
    """
    return re.sub(r"[^\w'\"′″%]|_", "", title.lower())
