"""The words in a DXF drawing that may be the names of rooms."""

from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from ezdxf.lldxf.const import DXFError
from ezdxf.lldxf.encoding import decode_dxf_unicode
from ezdxf.math import Matrix44

from viewfield.model.importing.cad.layers import Text
from viewfield.model.importing.cad.room_names import room_names


def labels_in(document: Any) -> tuple[Text, ...]:
    """The likely names in model space, the largest first."""
    uses = Counter(e.dxf.name for block in document.blocks for e in block.query("INSERT"))
    hidden = {
        layer.dxf.name.casefold()
        for layer in document.layers
        if layer.is_frozen() or layer.is_off()
    }

    def texts(entities: Any, matrix: Matrix44) -> Iterator[Text]:
        for entity in entities:
            kind, dxf = entity.dxftype(), entity.dxf
            if kind not in ("TEXT", "MTEXT", "ATTRIB", "INSERT") or dxf.layer.casefold() in hidden:
                continue
            with suppress(DXFError, ArithmeticError, ValueError, TypeError, AttributeError):
                if kind == "INSERT":
                    yield from texts((a for a in entity.attribs if not a.is_invisible), matrix)
                    # A block that is used again is a symbol, and its words are no room's.
                    if uses[dxf.name] == 1:
                        yield from texts(entity.block(), entity.matrix44() @ matrix)
                elif not dxf.invisible:
                    yield _text(entity, matrix)

    return room_names(texts(document.modelspace(), Matrix44()))


def _text(entity: Any, matrix: Matrix44) -> Text:
    dxf = entity.dxf
    if entity.dxftype() == "MTEXT":
        point, height = dxf.insert, dxf.char_height
    else:
        point, height = entity.ocs().to_wcs(dxf.insert), dxf.height
    x, y, _ = matrix.transform(point)
    words = decode_dxf_unicode(entity.plain_text()).encode(errors="replace").decode()
    return Text(words, complex(x, y), height * matrix.uy.magnitude)
