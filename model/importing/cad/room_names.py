"""Telling the names of rooms from a drawing's other words."""

import cmath
import re
from collections.abc import Iterable

from viewfield.model.geometry import Box
from viewfield.model.importing.cad.layers import Text
from viewfield.model.scene.kinds.underlay import Label

# Tags such as "D12" and sizes such as "3 x 4 m" have no word this long, and codes such as "CPT" no vowel.
_WORD = re.compile(
    r"(?![b-df-hj-np-tv-xz]{3})[^\W\d_]{3}|[\u3040-\ud7af]{2}|\bW\.?C\b", re.IGNORECASE
)
_REMARK = re.compile(
    r"\d\s*(['\"%°]|(mm|cm|m[2²]?|sq|sf|ft)\b)|\d ?[x×] ?\d|[=@:,]|^(down|ffl|typ\.?|exit)$",
    re.IGNORECASE,
)
_SIZE = re.compile(r"[\s,(]+[\d.,]+ ?(m[2²]|sq\.? ?(m|ft)|sf)\W*$", re.IGNORECASE)
_LONGEST = 40
_MOST = 5000


def room_names(texts: Iterable[Text]) -> tuple[Text, ...]:
    """The texts that read like names, the largest first. One written on two lines is joined."""
    names: list[Text] = []
    for text in texts:
        # A room's size may follow its name on the same line.
        lines = (_SIZE.sub("", line) for line in text.words.splitlines())
        lines = (line for line in lines if not _REMARK.search(line))
        words = " ".join(" ".join(lines).split())
        is_sound = cmath.isfinite(text.point) and text.height > 0 and words.isprintable()
        if not (is_sound and _WORD.search(words) and len(words) <= _LONGEST):
            continue
        if names and _follows(names[-1], text) and len(names[-1].words + words) < _LONGEST:
            names[-1] = names[-1]._replace(words=f"{names[-1].words} {words}")
        else:
            names.append(text._replace(words=words))
    return tuple(sorted(names, key=lambda name: -name.height)[:_MOST])


def labels_on(texts: Iterable[Text], picture: Box) -> tuple[Label, ...]:
    """The texts that lie on a picture, as its labels."""
    labels = []
    for words, point, _ in texts:
        across = round((point.real - picture.left) / picture.width, 6)
        down = round((picture.top - point.imag) / picture.height, 6)
        if 0 <= across <= 1 and 0 <= down <= 1:
            labels.append(Label(words, (across, down)))
    return tuple(labels)


def _follows(first: Text, second: Text) -> bool:
    step = (second.point - first.point) / first.height
    return (
        abs(second.height / first.height - 1) < 0.05 and abs(step.real) < 4 and -2 < step.imag < -1
    )
