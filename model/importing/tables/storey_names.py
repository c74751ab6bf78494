"""How high a storey is, going by its name."""

import re

_NAMES = (
    r"basement|cellar|lower ground|keller\w*|untergeschoss|ug|sous-sol|s[oó]tano",
    r"ground|gf|g|erdgeschoss|eg|rez-de-chauss[eé]e|rdc|planta baja|begane grond",
    r"first|premier|primera",
    r"second|deuxi[eè]me|segunda",
    "third",
    "fourth",
    "fifth",
)
_FLOOR = r"floor|level|lvl|storey|story|[eé]tage|og|obergeschoss|stock|planta|piso|piano|[lf]"


def storey_number(name: str) -> int | None:
    """0 for "Ground floor", 2 for "2nd floor" or "L2", -1 for "B1"; None if it is no storey's."""
    name = name.strip().lower()[:100]
    if below := re.fullmatch(rf"(?:b|{_NAMES[0]}) ?(\d+)", name):
        return -int(below[1])
    floor = rf"(?:{_FLOOR})"
    if numbered := re.fullmatch(rf"{floor}? ?(-?\d+)(?:st|nd|rd|th|er?|\.)? ?{floor}?", name):
        return int(numbered[1])
    for number, pattern in enumerate(_NAMES, -1):
        if re.fullmatch(rf"(?:{floor} )?(?:{pattern})(?: {floor})?", name):
            return number
    return 1 if name in ("og", "obergeschoss") else None
