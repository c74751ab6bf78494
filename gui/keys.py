"""The names of keys in hints and help, as the user's keyboard shows them."""

import re
import sys

# Qt maps Ctrl to the Command key on macOS.
_ON_A_MAC = {
    "Ctrl+Shift+": "⇧⌘",
    "Ctrl+": "⌘",
    "Ctrl": "⌘",
    "Backspace": "Delete",
    "Enter": "Return",
}
_KEY = re.compile(r"\b(?:Ctrl\+Shift\+|Ctrl\+|(?:Ctrl|Backspace|Enter)\b)")


def native_keys(text: str) -> str:
    """Text written for a PC keyboard, with a Mac's names for the keys on macOS."""
    return _KEY.sub(lambda key: _ON_A_MAC[key[0]], text) if sys.platform == "darwin" else text
