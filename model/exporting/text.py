"""Users' text for files that cannot hold every character."""

import re

_UNWRITABLE = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


def writable(text: str) -> str:
    """With a space for each character that XML forbids."""
    return _UNWRITABLE.sub(" ", text)
