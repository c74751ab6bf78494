"""What a report says of a building, storey by storey."""

from dataclasses import replace

from viewfield.model.evaluation.result import Result
from viewfield.model.reporting.parts import Card, Heading, Part, Plan, Plans, TextTable
from viewfield.model.scene.devices import devices_in_use
from viewfield.model.wording import NOTHING, counted, percent


def storey_plans(plan: Plan) -> list[Plan]:
    """A plan of the whole scene as one for each storey that is not empty, all at one scale."""
    scene = plan.result.scene
    if not scene.has_storeys:
        return [plan]
    return [
        replace(plan, title=f"{plan.title}: {storey.label}", result=own)
        for storey in scene.storeys
        if (own := plan.result.on(storey.id)).scene.items
    ]


def storeys_together(plan: Plan) -> Plan | Plans:
    """One picture of every storey that is not empty, each with its cameras and its verdict."""
    plans = storey_plans(plan)
    if len(plans) < 2:
        return next(iter(plans), plan)
    return Plans([replace(own, title=_storey_caption(own.result)) for own in plans])


def _storey_caption(own: Result) -> str:
    cameras = counted(len(devices_in_use(own.scene.cameras)), "camera")
    met = f", {sum(check.met for check in own.checks):,} of {len(own.checks):,} met"
    return f"{own.scene.storeys[0].label}: {cameras}{met if own.checks else ''}"


def plans_by_storey(plan: Plan) -> list[Part]:
    """The `storey_plans`, each under its storey's name."""
    if not plan.result.scene.has_storeys:
        return [plan]
    return [Card([Heading(own.result.scene.storeys[0].label), own]) for own in storey_plans(plan)]


def storey_table(result: Result) -> TextTable:
    """A row of figures for each storey. Those with a requirement that is not met are marked."""
    rows, unmet = [], set()
    for number, storey in enumerate(result.scene.storeys):
        own = result.on(storey.id)
        met = sum(check.met for check in own.checks)
        rows.append(
            (
                storey.label,
                own.scene.units.length(storey.elevation),
                f"{len(devices_in_use(own.scene.cameras)):,}",
                percent(own.total.coverage),
                f"{met:,} of {len(own.checks):,}" if own.checks else NOTHING,
            )
        )
        if met < len(own.checks):
            unmet.add(number)
    titles = "Storey", "Elevation", "Cameras", "Floor covered", "Areas' requirements met"
    return TextTable(titles, (False, True, True, True, True), rows, frozenset(unmet))
