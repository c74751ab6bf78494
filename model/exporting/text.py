"""Users' text for files that cannot hold every character."""

import re

from viewfield.model.wording import legible

_UNWRITABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def xml_safe(text: str) -> str:
    """Replace broken Unicode with "�", and each other character that XML forbids with a space."""
    return _UNWRITABLE.sub(" ", legible(text))
