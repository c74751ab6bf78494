"""The report's section on the scene's other layouts of cameras."""

from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.extent import extent_of
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box
from viewfield.model.progress import Progress, part_of
from viewfield.model.reporting.contents import is_for_client
from viewfield.model.reporting.parts import (
    Card,
    Heading,
    Part,
    Plan,
    Text,
    TextTable,
    text_table,
)
from viewfield.model.reporting.storeys import plans_by_storey
from viewfield.model.scene import Scene
from viewfield.model.scene.layouts import layout_name, layouts, with_active_layout
from viewfield.model.summaries.comparison import side_by_side
from viewfield.model.summaries.headlines import COVERAGE, HEADLINES


def alternative_parts(scene: Scene, result: Result, time: float, progress: Progress) -> list[Part]:
    current = layout_name(scene)
    others = [layout.name for layout in layouts(scene) if layout.name != current]
    parts: list[Part] = []
    for number, name in enumerate(others):
        other = evaluate_unchecked(
            with_active_layout(scene, name), result, time, part_of(progress, number, len(others))
        )
        box = Box.union([extent_of(result), extent_of(other)])
        card = (
            Heading(f"From {current} to {name}"),
            _comparison({current: result, name: other}),
        )
        plans = plans_by_storey(Plan(f"What {name} gains and loses", other, box, against=result))
        parts += [Card(card), *plans] if scene.has_storeys else [Card((*card, *plans))]
    text = f"The rest of this report describes {current}. Maps show what each other layout changes."
    return [Text(text), *parts] if parts else []


def _comparison(results: dict[str, Result]) -> TextTable:
    """Results side by side. A client's table leaves out the papers' figures."""
    table = text_table(side_by_side(results))
    if not is_for_client(next(iter(results.values())).scene):
        return table
    technical = {headline.title for headline in HEADLINES if headline is not COVERAGE}
    return table._replace(rows=[row for row in table.rows if row[0] not in technical])
