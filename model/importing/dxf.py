"""Reading the model space of a DXF or DWG drawing."""

import io
import logging
import re
from dataclasses import replace
from functools import cache
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np

from viewfield.model.errors import SceneError
from viewfield.model.formats.dxf_units import METRES_BY_CODE
from viewfield.model.formats.files import decode, errors_in_file, read_bytes, unicode_encoding
from viewfield.model.importing.cad.dxf_roles import guessed_role
from viewfield.model.importing.cad.layers import OPENING_ROLES, Drawing, Layer, Role, Stroke
from viewfield.model.importing.cad.strays import with_strays_apart
from viewfield.model.importing.cad.ticker import ticker
from viewfield.model.progress import Progress, no_progress
from viewfield.model.wording import counted

# Most repairs are to bookkeeping, which sound files need too.
_LOST_ENTITY = r"(Deleted|Removed).*\b(INSERT|\w*LINE|ARC|CIRCLE|ELLIPSE|HATCH)\b"

# What ezdxf repairs is told in the notes, not on the terminal.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def read_dxf(path: Path, progress: Progress = no_progress) -> Drawing:
    """Read a DXF or DWG file's lines by layer, with notes on what was repaired or skipped."""
    from viewfield.model.importing.cad.dxf_labels import labels_in

    with errors_in_file(path):
        data = read_bytes(path)
        is_dwg = data.startswith((b"AC10", b"AC1.", b"AC2.")) or (
            path.suffix.lower() == ".dwg" and b"SECTION" not in data[:1000]
        )
        if is_dwg:
            from viewfield.model.importing.cad.dwg import load_dwg

            document, notes = load_dwg(path, lambda share: progress(0.6 * share))
        else:
            document, notes = _load(data, lambda share: progress(0.6 * share))
        try:
            layers, layer_notes = _read_layers(document, lambda share: progress(0.6 + 0.4 * share))
            labels = labels_in(document)
        except RecursionError:
            raise SceneError("its blocks are nested too deeply") from None
    unit = METRES_BY_CODE.get(document.header.get("$INSUNITS", 0))
    # R12 has no such field, and ezdxf may fill one in.
    if unit is None or not (is_dwg or b"$INSUNITS" in data.replace(b"\0", b"")):
        unit = None
        notes.append("The file names no unit, so check the size.")
    progress(1)
    return Drawing(path.stem, layers, unit, (*notes, *layer_notes), labels=labels)


class _ProgressStream(io.BytesIO):
    """A stream that reports how far ezdxf has read.

    `stop` keeps what the progress callback raised, so that it is not taken for one of ezdxf's
    errors.
    """

    def __init__(self, data: bytes, progress: Progress) -> None:
        super().__init__(data)
        self.size, self.progress, self.lines = len(data), progress, count()
        self.stop: Exception | None = None

    def readline(self, size: int | None = -1) -> bytes:
        if next(self.lines) % 10_000 == 0:
            try:
                self.progress(self.tell() / self.size)
            except Exception as stop:
                self.stop = stop
                raise
        return super().readline(size)


def _load(data: bytes, progress: Progress) -> tuple[Any, list[str]]:
    """Parse a DXF into an ezdxf document, and return it with notes on any damage."""
    from ezdxf import recover
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    binary = data.startswith(b"AutoCAD Binary DXF")
    data = data if binary else _normalised(data)
    if b"SECTION" not in data:
        raise SceneError("this is not a DXF drawing" if data.strip() else "the file is empty")
    is_truncated = b"EOF" not in data[-1000:]
    stream = _ProgressStream(_with_ending(data) if is_truncated else data, progress)
    try:
        if binary:
            return Document.load(binary_tags_loader(data)), []
        document, audit = recover.read(stream)
    except Exception as error:
        # A damaged file can make ezdxf fail in any way at all.
        cause = " ".join(str(error).split())[:120] or "it ends too soon"
        raise stream.stop or SceneError(f"the drawing is too damaged to read: {cause}") from None
    lost = sum(bool(re.search(_LOST_ENTITY, fix.message)) for fix in audit.fixes)
    if is_truncated:
        return document, ["The file is cut short, so parts may be missing."]
    if faults := len(audit.errors) + lost:
        return document, [f"Read past {counted(faults, 'fault')} in the file; check the result."]
    return document, []


def _normalised(data: bytes) -> bytes:
    """Undo a text editor's changes to the encoding and the line ends.

    Characters outside ASCII become escapes, which mean the same in every code page.
    """
    text = ""
    if unicode_encoding(data) != "utf-8":
        text = decode(data)
    elif re.search(rb"\$ACADVER\s+1\s+AC10[2-9]", data[:4000]):
        # From 2007 on a DXF should be UTF-8, but some programs still write the code page.
        try:
            data.decode()
        except UnicodeDecodeError:
            page = re.search(rb"ANSI_(125[0-8]|874|932|936|949|950)", data[:4000])
            text = data.decode(f"cp{page[1].decode() if page else 1252}", "replace")
    if text:
        data = re.sub(r"[^\0-\x7f]", lambda c: f"\\U+{ord(c[0]):04X}", text).encode()
    data = data.strip().replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    return re.sub(rb"(?<![ \t])[ \t]+\n", b"\n", data) + b"\n"


def _with_ending(data: bytes) -> bytes:
    """End a truncated file after its last whole entity, as ezdxf drops an unended section."""
    last = re.match(rb"(?s).*\n(?= *0\n[A-Z])", data)
    return (last[0] if last else b"") + b"0\nENDSEC\n0\nEOF\n"


def _read_layers(document: Any, progress: Progress) -> tuple[tuple[Layer, ...], list[str]]:
    from ezdxf.lldxf.encoding import decode_dxf_unicode

    from viewfield.model.importing.cad.dxf_blocks import BlockReader, expand_block

    reader = BlockReader(ticker(len(document.entitydb), lambda share: progress(share / 2)))
    content = reader.read(document.modelspace())
    if not content.edges:
        sheets = (reader.read(layout) for layout in document.layouts if layout.is_any_paperspace)
        content = max(sheets, key=lambda sheet: sheet.edges, default=content)
        if not content.edges:
            raise SceneError(" ".join(["the drawing has no lines to import.", *reader.notes]))
        reader.note("Model space is empty, so a paper layout was read. Check its scale.")
    table = {layer.dxf.name.casefold(): layer for layer in document.layers}
    frozen = {key for key, layer in table.items() if layer.is_frozen()}
    hidden = frozen | {key for key, layer in table.items() if layer.is_off()}
    names = {key: layer.dxf.name for key, layer in table.items()}
    strokes_by_layer: dict[str, list[Stroke]] = {}
    tick = ticker(content.edges, lambda share: progress(0.5 + share / 2))
    symbol_roles: dict[str, Role] = {}
    role_of = cache(guessed_role)
    for name, symbol, stroke in expand_block(content, frozen, np.eye(4)):
        tick()
        if symbol and name.casefold() not in hidden and role_of(name) not in (symbol, "nothing"):
            # Such blocks are listed apart from the rest of their layer, to take a role of their own.
            name = f"{name} ({symbol[:-1]} blocks)"
            symbol_roles[name.casefold()] = symbol
        names.setdefault(name.casefold(), name)
        strokes_by_layer.setdefault(name.casefold(), []).append(stroke)
    if not strokes_by_layer:
        raise SceneError("the drawing has no lines to import")
    layers = []
    for key, strokes in sorted(strokes_by_layer.items()):
        name = decode_dxf_unicode(names[key]).encode(errors="replace").decode()
        role = "nothing" if key in hidden else symbol_roles.get(key) or guessed_role(name)
        layers.append(Layer(name, role, tuple(strokes)))
    notes = list(reader.notes)
    if reader.skipped:
        kinds = (counted(number, noun) for noun, number in reader.skipped.most_common())
        notes.append(f"Skipped {', '.join(kinds)}.")
    if hidden_count := len(hidden & strokes_by_layer.keys()):
        notes.append(f"Frozen or switched off in the drawing: {counted(hidden_count, 'layer')}.")
    if [layer.role for layer in layers if layer.role not in OPENING_ROLES] == ["background"]:
        layers = [
            replace(each, role="walls") if each.role == "background" else each for each in layers
        ]
    elif all(layer.role != "walls" for layer in layers):
        notes.append("No layer's name suggests walls.")
    kept, strays = with_strays_apart(tuple(layers))
    return kept, notes + strays
