"""The report's section on private areas."""

from viewfield.model.evaluation.result import Result
from viewfield.model.reporting.parts import Part, Text, text_table
from viewfield.model.summaries.job_tables import privacy_table
from viewfield.model.wording import counted

_CAVEAT = (
    "A planned mask must be set up in the camera on site. This says what the cameras see, and "
    "not whether that is lawful."
)


def privacy_parts(result: Result) -> list[Part]:
    table = privacy_table(result)
    if not table.rows:
        return []
    seeing = {each.camera.id for each in result.intrusions}
    unmasked = {each.camera.id for each in result.intrusions if not each.masked}
    text = "No camera sees a private area."
    if seeing:
        text = f"Private ground is seen by {counted(len(seeing), 'camera')}. "
        text += (
            f"A mask is still needed on {counted(len(unmasked), 'camera')}."
            if unmasked
            else f"{'Each' if len(seeing) > 1 else 'It'} is to have a privacy mask."
        )
    needed = frozenset(n for n, (_, cells) in enumerate(table.rows) if cells[-1] == "needed")
    return [Text(text), text_table(table, needed), Text(_CAVEAT, quiet=True)]
