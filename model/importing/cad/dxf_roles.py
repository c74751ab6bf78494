"""What a layer or a block is for, guessed from its name."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from viewfield.model.importing.cad.layers import Role

_DOOR = (
    r"(?<!in)(?<!out)door|ドア|门|двер|\b(drs?|gates?|(innen|aussen|schiebe|haus)?(tur|tuer)(en)?|tore?|portes?|portas?"
    r"|puertas?|\w*deur(en)?|drzwi|dvere|dorr\w*)\b"
)
_WINDOW = (
    r"window|fenster|fenetre|окн|窗|窓"
    r"|\b(glaz|wind?|wdws?|ventanas?|finestr\w*|janelas?|okn[ao]|raam|ramen|fonster)\b"
)
_OPENING = (
    r"\b(openings?|opng|oe?ffnung\w*|ouvertures?|menuiseries?|aberturas?|serramenti|kozijn\w*)\b"
)
# The first that fits wins, so that A-WALL-DIMS is no wall and a curtain wall is glass.
_PATTERNS_BY_ROLE: tuple[tuple[Role, str], ...] = (
    (
        "nothing",
        r"\b(dims?|dimension\w*|ann|anno\w*|notes?|iden|tags?|labels?|title\w*|ttlb|defpoints"
        r"|view ?ports?|vport|nplt|cotas?|bemass\w*|demo|demol\w*|remov\w*|strip ?out"
        r"|sloop\w*|slopen|derrib\w*|rivning|wyburz\w*)\b|text|abbruch|abriss|ruckbau|демонт|拆除|撤去"
        # The last field of A-WALL-D is its status.
        r"|^[a-z]{1,2}( [a-z]{4})+ d ?$",
    ),
    (
        "background",
        r"\b(patt\w*|hatch\w*|stem|foot\w*|fndn|foundations?|above|ovhd|lights?|lighting|tiles?"
        r"|cabinets?|sockets?|finish\w*|hardware|grids?|grid ?lines?|cntr|cent(er|re) ?lines?"
        r"|ax[ei]s|ejes?|assi|trame|stramien|set ?backs?|sbck|easements?|building (line|limit|envelope)s?)\b"
        r"|achsen?\b|raster|轴线|通り芯|\bоси\b",
    ),
    ("glass", r"curtain ?wall|\bglaz (curt|cwmg)\b"),
    # Walls that share a layer with their doors must not be lost.
    ("walls", rf"^(?=.*\bwalls\b).*({_DOOR}|{_WINDOW})"),
    ("openings", rf"{_OPENING}|^(?=.*({_DOOR})).*({_WINDOW})"),
    ("doors", _DOOR),
    ("windows", _WINDOW),
    (
        "glass",
        r"glass|glaz|crystal"
        r"|\b(glas|cristal\w*|vitr\w*|vidr\w*)\b",
    ),
    (
        "walls",
        r"wall|column|pillar|partition|(wand|waende|wande)\b|mauer|стен|墙|壁"
        r"|\b(cols?|murs?|muros?|muri|muur|muren|pared\w*|paret[ei]|cloisons?|poteaux?|pilar\w*"
        r"|pilastr\w*|tabiques?|stutzen?|sciany|buildings?)\b",
    ),
)


def short_name(layer: str) -> str:
    """A layer's name without the file name that an external reference puts in front of it."""
    return re.split(r"\$\d+\$|\|", layer)[-1] or layer


def layer_labels(names: Iterable[str]) -> dict[str, str]:
    """What to call each layer: its short name, unless another layer shares that."""
    short = {name: short_name(name) for name in names}
    uses = Counter(short.values())
    return {name: label if uses[label] == 1 else name for name, label in short.items()}


def guessed_role(layer: str) -> Role:
    """The role that the name of a layer or a block suggests."""
    letters = unicodedata.normalize("NFKD", short_name(layer).casefold())
    words = re.sub(r"[\W\d_]+", " ", re.sub(r"[\u0300-\u036f]", "", letters))
    return next(
        (role for role, pattern in _PATTERNS_BY_ROLE if re.search(pattern, words)), "background"
    )
