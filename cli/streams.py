"""Standard output where it is not a Unicode terminal: code pages, and pipes that close."""

import codecs
import errno
import io
import sys

_STAND_INS = {
    "−": "-",
    "–": "-",
    "×": "x",
    "·": "*",
    "±": "+/-",
    "²": "2",
    "°": " deg",
    "…": "...",
    "≥": ">=",
    "≤": "<=",
    "≈": "~",
    "→": "->",
    "′": "'",
    "″": '"',
    "‘": "'",
    "’": "'",
    "“": '"',
    "”": '"',
    "α": "alpha",
    "ν": "nu",
    "π": "pi",
    "Σ": "sum",
    "√": "sqrt",
    "✓": "yes",
    "€": "EUR",
    "£": "GBP",
    "₹": "INR",
}


def prepare_streams() -> None:
    """Print a plain stand-in for a sign that the stream's encoding lacks, or else its escape."""
    codecs.register_error("stand-in", _stand_in)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="stand-in")


def encodable(text: str) -> str:
    """The text as standard output will print it, so that columns can be measured."""
    if not isinstance(sys.stdout, io.TextIOWrapper):
        return text
    encoding = sys.stdout.encoding
    return text.encode(encoding, sys.stdout.errors or "strict").decode(encoding)


def is_closed_pipe(error: OSError) -> bool:
    """Windows reports one as an invalid argument."""
    invalid = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and invalid)


def _stand_in(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    sign = error.object[error.start]
    return _STAND_INS.get(sign) or sign.encode(
        "ascii", "backslashreplace"
    ).decode(), error.start + 1
