"""Reading the model space of a DXF drawing."""

import io
import logging
import re
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

import numpy as np

from viewfield.model.errors import SceneError
from viewfield.model.formats.files import decode, naming, read_bytes, unicode_encoding
from viewfield.model.importing.drawings.dxf_roles import guessed_role
from viewfield.model.importing.drawings.dxf_units import METRES_BY_CODE
from viewfield.model.importing.drawings.layers import Drawing, Layer, Stroke
from viewfield.model.importing.drawings.ticker import ticker
from viewfield.model.progress import Progress, no_progress
from viewfield.model.wording import counted

_DWG = (
    "DWG files cannot be read. Save it as DXF from your CAD program (in AutoCAD: Save As, or "
    "DXFOUT), or convert it with the free ODA File Converter"
)
# Most repairs are to bookkeeping, which sound files need too.
_LOST = r"(Deleted|Removed).*\b(INSERT|\w*LINE|ARC|CIRCLE|ELLIPSE|HATCH)\b"

# What ezdxf repairs is told in the notes, not on the terminal.
logging.getLogger("ezdxf").addHandler(logging.NullHandler())


def read_dxf(path: Path, progress: Progress = no_progress) -> Drawing:
    with naming(path):
        data = read_bytes(path)
        if path.suffix.lower() == ".dwg" or data.startswith((b"AC10", b"AC1.", b"AC2.")):
            raise SceneError(_DWG)
        document, notes = _load(data, lambda share: progress(0.6 * share))
        try:
            layers, more = _layers(document, lambda share: progress(0.6 + 0.4 * share))
        except RecursionError:
            raise SceneError("its blocks are nested too deeply") from None
    unit = METRES_BY_CODE.get(document.header.get("$INSUNITS", 0))
    # R12 has no such field, and ezdxf may fill one in.
    if unit is None or b"$INSUNITS" not in data.replace(b"\0", b""):
        unit = None
        notes.append("The file names no unit, so check the size.")
    progress(1)
    return Drawing(path.stem, layers, unit, (*notes, *more))


class _Watched(io.BytesIO):
    """Tells how far ezdxf has read, and keeps whatever stopped it apart from ezdxf's errors."""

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
    from ezdxf import recover
    from ezdxf.document import Drawing as Document
    from ezdxf.lldxf.tagger import binary_tags_loader

    binary = data.startswith(b"AutoCAD Binary DXF")
    data = data if binary else _tidied(data)
    if b"SECTION" not in data:
        raise SceneError("this is not a DXF drawing" if data.strip() else "the file is empty")
    cut = b"EOF" not in data[-1000:]
    stream = _Watched(_closed(data) if cut else data, progress)
    try:
        if binary:
            return Document.load(binary_tags_loader(data)), []
        document, audit = recover.read(stream)
    except Exception as error:
        # A damaged file can make ezdxf fail in any way at all.
        cause = " ".join(str(error).split())[:120] or "it ends too soon"
        raise stream.stop or SceneError(f"the drawing is too damaged to read: {cause}") from None
    lost = sum(bool(re.search(_LOST, fix.message)) for fix in audit.fixes)
    if cut:
        return document, ["The file is cut short, so parts may be missing."]
    if faults := len(audit.errors) + lost:
        return document, [f"Read past {counted(faults, 'fault')} in the file; check the result."]
    return document, []


def _tidied(data: bytes) -> bytes:
    """Undoes what a text editor may do. Escapes mean the same in every code page."""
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


def _closed(data: bytes) -> bytes:
    """Up to the last whole entity. ezdxf drops a section that has no end."""
    last = re.match(rb"(?s).*\n(?= *0\n[A-Z])", data)
    return (last[0] if last else b"") + b"0\nENDSEC\n0\nEOF\n"


def _layers(document: Any, progress: Progress) -> tuple[tuple[Layer, ...], list[str]]:
    from ezdxf.lldxf.encoding import decode_dxf_unicode

    from viewfield.model.importing.drawings.dxf_blocks import BlockReader, laid_out

    reader = BlockReader(ticker(len(document.entitydb), lambda share: progress(share / 2)))
    top = reader.read(document.modelspace())
    if not top.edges:
        sheets = (reader.read(layout) for layout in document.layouts if layout.is_any_paperspace)
        top = max(sheets, key=lambda sheet: sheet.edges, default=top)
        if not top.edges:
            raise SceneError(" ".join(["the drawing has no lines to import.", *reader.notes]))
        reader.notes["Model space is empty, so a paper layout was read. Check its scale."] = None
    table = {layer.dxf.name.casefold(): layer for layer in document.layers}
    frozen = {key for key, layer in table.items() if layer.is_frozen()}
    hidden = frozen | {key for key, layer in table.items() if layer.is_off()}
    names = {key: layer.dxf.name for key, layer in table.items()}
    found: dict[str, list[Stroke]] = {}
    tick = ticker(top.edges, lambda share: progress(0.5 + share / 2))
    for name, stroke in laid_out(top, frozen, np.eye(4)):
        tick()
        names.setdefault(name.casefold(), name)
        found.setdefault(name.casefold(), []).append(stroke)
    if not found:
        raise SceneError("the drawing has no lines to import")
    layers = []
    for key, strokes in sorted(found.items()):
        name = decode_dxf_unicode(names[key]).encode(errors="replace").decode()
        layers.append(Layer(name, "nothing" if key in hidden else guessed_role(name), (*strokes,)))
    notes = list(reader.notes)
    if reader.skipped:
        kinds = (counted(number, noun) for noun, number in reader.skipped.most_common())
        notes.append(f"Skipped {', '.join(kinds)}.")
    if off := len(hidden & found.keys()):
        notes.append(f"Frozen or switched off in the drawing: {counted(off, 'layer')}.")
    if [layer.role for layer in layers] == ["background"]:
        layers = [replace(layers[0], role="walls")]
    elif all(layer.role != "walls" for layer in layers):
        notes.append("No layer's name suggests walls.")
    return tuple(layers), notes
