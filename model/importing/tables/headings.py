"""What a table's headings mean: each column's key, and the unit that it names."""

import re
from collections.abc import Mapping
from itertools import zip_longest
from typing import NamedTuple

from viewfield.model.parsing import LENGTHS, UNIT_WORDS, unit_named
from viewfield.model.spreadsheets.cells import text_of
from viewfield.model.spreadsheets.workbooks import Cell

_OTHER_UNITS = ("%", "mp", "$", "£", "€")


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
    title = " ".join(title[:200].lower().split())
    if bracketed := re.fullmatch(r"(.*?)[(\[](?:in )?(.*)[)\]]\W*", title):
        unit = bracketed[2].strip(" .")
        if re.fullmatch(r"f\w*t\.? ?(?:[-/&+]|and)? ?in\w*", unit):
            return bracketed[1], "ft"
        if unit in ("decimal degrees", "wgs84"):
            return bracketed[1], "°"
        return bracketed[1], UNIT_WORDS.get(unit, unit)
    last = re.fullmatch(r"(.*?)(?: in |[ _/,-]+)([a-z]+|['\"%])\.?", title)
    if last and (last[2] in UNIT_WORDS or last[2] in _OTHER_UNITS):
        return last[1], unit_named(last[2])
    return title, ""


def _match_key(title: str) -> str:
    """Reduce a title to lower-case letters and digits, for matching.

    Foot and inch marks stay, so that a heading with one is not taken for metres.
    """
    return re.sub(r"[^\w'\"′″%]|_", "", title.lower())
