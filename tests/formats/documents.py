"""Scene files as plain data, for tests to bend and break."""

import json
from pathlib import Path

VERSION_1 = Path(__file__).parent / "fixtures" / "version-1.json"
TEXT = VERSION_1.read_text(encoding="utf-8")


def document(**parts):
    return {"format": "viewfield-scene", "version": 1, **parts}


def full_document():
    return json.loads(TEXT)


def edited(old, new):
    assert old in TEXT
    return TEXT.replace(old, new, 1)


def slots(data):
    """Every (list or object, index or key) in the data."""
    if isinstance(data, dict | list):
        for key in list(data) if isinstance(data, dict) else range(len(data)):
            yield data, key
            yield from slots(data[key])
