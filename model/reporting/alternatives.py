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
    text_table,
)
from viewfield.model.reporting.storeys import plans_by_storey
from viewfield.model.scene.layouts import layout_name, layouts, with_active_layout
from viewfield.model.summaries.comparison import side_by_side


def layout_results(result: Result, time: float, progress: Progress) -> dict[str, Result]:
    """The result of each layout by its name, starting with this one of the layout in use."""
    scene, current = result.scene, layout_name(result.scene)
    others = [layout.name for layout in layouts(scene) if layout.name != current]
    return {current: result} | {
        name: evaluate_unchecked(
            with_active_layout(scene, name), result, time, part_of(progress, number, len(others))
        )
        for number, name in enumerate(others)
    }


def alternative_parts(results: dict[str, Result]) -> list[Part]:
    (current, result), *others = results.items()
    scene, parts = result.scene, list[Part]()
    for name, other in others:
        box = Box.union([extent_of(result), extent_of(other)])
        card: list[Part] = [Heading(f"From {current} to {name}")]
        # A client has had the figures, on the page of options.
        if not is_for_client(scene):
            card.append(text_table(side_by_side({current: result, name: other})))
        plans = plans_by_storey(Plan(f"What {name} gains and loses", other, box, against=result))
        parts += [*card, *plans] if scene.has_storeys else [Card((*card, *plans))]
    text = f"The rest of this report describes {current}. Maps show what each other layout changes."
    return [Text(text), *parts] if parts else []
