"""How figures are written for people, the same in the window, the terminal and reports."""

import re
import unicodedata
from collections.abc import Sequence

NOTHING = "–"
_VERDICTS = {True: "Requirements met", False: "Requirements not met", None: "No requirements"}


def legible(text: str) -> str:
    """Text that any encoder accepts: "�" stands for each byte of a file name that is not UTF-8."""
    return re.sub("[\ud800-\udfff]", "\ufffd", text)


def isolated(name: str) -> str:
    """A name that keeps its place among other words, even if it is written from right to left."""
    if name.isascii() or not any(unicodedata.bidirectional(c) in ("R", "AL") for c in name):
        return name
    return f"\N{LEFT-TO-RIGHT MARK}\N{FIRST STRONG ISOLATE}{name}\N{POP DIRECTIONAL ISOLATE}"


def whole_percent(share: float | None) -> str:
    """A share with no decimals, which reads 0% or 100% only if it is that."""
    if share is None:
        return NOTHING
    return f"{share if round(share, 9) in (0, 1) else min(max(share, 0.01), 0.99):.0%}"


def percent(share: float | None) -> str:
    return NOTHING if share is None else f"{share:.1%}"


def seconds(time: float) -> str:
    return f"{time:,.1f} s"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or f'{noun}s'}"


def listed(names: Sequence[str], noun: str) -> str:
    """A few names, as in "A, B and C", or else how many there are."""
    if len(names) > 3:
        return counted(len(names), noun)
    return " and ".join(filter(None, (", ".join(names[:-1]), *names[-1:])))


def verdict_words(available: bool | None, problems: int = 0) -> str:
    if problems and available is not False:
        return (
            f"{'Met, with' if available else 'No requirements, but'} {counted(problems, 'problem')}"
        )
    return _VERDICTS[available]


def points_change(before: float | None, after: float | None) -> str:
    """How a share has changed, in percentage points; nothing if that would read 0.0."""
    if before is None or after is None or abs(after - before) < 0.0005:
        return ""
    # A full hundred drops its decimal, for which the summary has no room.
    return f"{(after - before) * 100:+.1f}".replace("-", "−").replace("100.0", "100")


def share_words(share: float | None) -> str:
    return percent(share).replace(".0%", "%")
