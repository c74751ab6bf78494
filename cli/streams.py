"""Standard output where it is not a Unicode terminal: code pages, and pipes that close."""

import codecs
import errno
import io
import sys

_ASCII_FALLBACKS = {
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
    """Make the streams print an ASCII fallback or an escape for a character they cannot encode."""
    codecs.register_error("ascii-fallback", _ascii_fallback)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="ascii-fallback")


def encodable(text: str) -> str:
    """The text as standard output will print it, so that columns can be measured."""
    if not isinstance(sys.stdout, io.TextIOWrapper):
        return text
    encoding = sys.stdout.encoding
    return text.encode(encoding, sys.stdout.errors or "strict").decode(encoding)


def is_closed_pipe(error: OSError) -> bool:
    """Whether the reader of a pipe has gone. Windows reports that as an invalid argument."""
    invalid = error.errno == errno.EINVAL and error.filename is None
    return isinstance(error, BrokenPipeError) or (sys.platform == "win32" and invalid)


def _ascii_fallback(error: UnicodeError) -> tuple[str, int]:
    if not isinstance(error, UnicodeEncodeError):
        raise error
    character = error.object[error.start]
    escape = character.encode("ascii", "backslashreplace").decode()
    return _ASCII_FALLBACKS.get(character, escape), error.start + 1
