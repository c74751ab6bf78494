"""How figures are written for people, the same in the window, the terminal and reports."""

import re

NOTHING = "–"
_VERDICTS = {True: "Requirements met", False: "Requirements not met", None: "No requirements"}


def legible(text: str) -> str:
    """Text that any encoder accepts: "�" stands for each byte of a file name that is not UTF-8."""
    return re.sub("[\ud800-\udfff]", "\ufffd", text)


def percent(share: float | None) -> str:
    return NOTHING if share is None else f"{share:.1%}"


def seconds(time: float) -> str:
    return f"{time:,.1f} s"


def counted(count: int, noun: str, plural: str = "") -> str:
    return f"{count:,} {noun if count == 1 else plural or f'{noun}s'}"


def verdict_words(available: bool | None) -> str:
    return _VERDICTS[available]


def points_change(before: float | None, after: float | None) -> str:
    """How a share has changed, in percentage points; nothing if that would read 0.0."""
    if before is None or after is None or abs(after - before) < 0.0005:
        return ""
    # A full hundred drops its decimal, for which the summary has no room.
    return f"{(after - before) * 100:+.1f}".replace("-", "−").replace("100.0", "100")
