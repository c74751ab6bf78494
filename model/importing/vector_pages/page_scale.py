"""The scale of a page: the one that it holds for measuring, or else the one printed on it."""

import re

from viewfield.model.importing.vector_pages.page_paths import Page

_METRIC = (
    r"(?<![\d:.])1 ?: ?((?:1|15|2|25|3|4|5|75|125)0{2,3}|[125]0|25|75|125|150|250|750|1250)(?![\d:]|\.\d)"
    r"|(?:scale|[eé]chelle|[eé]ch\.?|escala|scala|schaal|縮尺|\bs ?=):? ?1 ?/ ?(\d{2,4})\b(?! ?[\"/])"
)
# A view's number often stands just before the scale, so only the usual fractions count.
_IMPERIAL = r"""((?:1[ -]1/2|[13]/(?:2|4|8|16|32|64)|(?<![/.])[13])" ?= ?\d+')(?: ?- ?0")?"""
_PAPER = r"(?:\s?(?:@|at|on|\()\s?A([0-4])\b)?"
_MARKS = str.maketrans("”“″’′–⁄", '"""\'\'-/')
_A0_POINTS = 3370.4


def scale_of(page: Page) -> tuple[str, list[str]]:
    """The page's scale, or nothing if that is in doubt, and notes on the choice."""
    printed, notes = dict[str, None](), []
    text = page.text.translate(_MARKS).replace("''", '"')
    for match in re.finditer(rf"(?:{_METRIC}){_PAPER}", text, re.IGNORECASE):
        ratio = stated = float(match[1] or match[2])
        if match[3]:
            shrunk = _A0_POINTS / 2 ** (int(match[3]) / 2) / max(page.size.real, page.size.imag)
            if abs(shrunk - 1) > 0.02:
                ratio = float(f"{stated * shrunk:.3g}")
                notes.append(f"1:{stated:g} is for A{match[3]}; on this paper it is 1:{ratio:g}.")
        printed[f"1:{ratio:g}"] = None
    printed |= dict.fromkeys(match[0] for match in re.finditer(_IMPERIAL, text))
    if page.ratios:
        scale, *others = (f"1:{ratio:g}" for ratio in page.ratios)
        others += [each for each in printed if each != scale]
        note = f"The page is set up to measure at {scale}. It also names {', '.join(others)}."
        return scale, [note] if others else []
    # This may be view 1 at half an inch to the foot.
    printed |= dict.fromkeys(each[2:] for each in list(printed) if each.startswith("1 1/2"))
    if len(printed) > 1:
        return "", [f"The page names several scales, so none was taken: {', '.join(printed)}."]
    return next(iter(printed), ""), notes
