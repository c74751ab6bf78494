"""Choosing a drawing's scale, and sharing its plans and schedules among sheets."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from msgspec.structs import replace

from viewfield.model.coverage.jobs import has_jobs
from viewfield.model.errors import SceneError
from viewfield.model.evaluation.evaluator import evaluate_unchecked
from viewfield.model.evaluation.extent import EMPTY_SCENE
from viewfield.model.evaluation.result import Result
from viewfield.model.geometry import Box
from viewfield.model.installation.cabling import MAX_RUN, SPARE_CABLE, Cable, cables_of, loads_of
from viewfield.model.progress import Progress, no_progress
from viewfield.model.reporting.parts import TextTable
from viewfield.model.reporting.problems import PROBLEMS
from viewfield.model.scene import Scene
from viewfield.model.scene.devices import number_cameras
from viewfield.model.sheets.cards import LadderCard, ladder_cards
from viewfield.model.sheets.paper import PADDING, ROW_HEIGHT, SHEET_PAPERS, Paper, Rect
from viewfield.model.sheets.scales import describe_scale, standard_scales
from viewfield.model.sheets.schedule import CABLE, MASK, WALL_AIM, schedules
from viewfield.model.sheets.site_facts import SiteFacts
from viewfield.model.sheets.wiring import Wiring, wiring_on
from viewfield.model.sight.view import View
from viewfield.model.units import LENGTH, Units
from viewfield.model.wording import counted

# In dots: the room kept round the plan for symbols and their numbers.
_PLAN_MARGIN = 30
# A schedule's heading and its columns' titles take the room of this many rows.
_HEADING_ROWS = 2
# A schedule is not begun under a plan unless this many rows, or all of them, fit there.
_MIN_ROWS = 4
# In dots: the room for a problem's number and state, and the padding of both columns.
_STATE_WIDTH = 130
# In dots: the least size of a camera's card.
_CARD_WIDTH, _CARD_HEIGHT = 460, 420
_NO_FACTS = SiteFacts()


class Sheet(NamedTuple):
    """One page. `result` and `wiring` are of its storey alone.

    `plan` is the plan's place, or None if the sheet holds only a schedule, or `cards` with
    their places.
    """

    title: str
    result: Result
    wiring: Wiring
    plan: Rect | None
    schedule: TextTable
    schedule_top: float
    schedule_title: str
    cards: Sequence[tuple[LadderCard, Rect]] = ()


class SheetSet(NamedTuple):
    """Every plan shows `box` at the scale 1:`ratio`. `numbers` are the cameras', by id."""

    scene: Scene
    paper: Paper
    ratio: float
    box: Box
    numbers: dict[str, str]
    sheets: list[Sheet]
    notes: list[str]
    facts: SiteFacts

    @property
    def scale_words(self) -> str:
        return f"{describe_scale(self.ratio, self.scene.units)} at {self.paper.name}"

    @property
    def dots_per_metre(self) -> float:
        return self.paper.dots_per_metre(self.ratio)

    def corner_of(self, plan: Rect) -> complex:
        """The point of the scene at the top left of a plan."""
        return self.box.centre + complex(-plan.width, plan.height) / 2 / self.dots_per_metre

    def scale_bar(self, room: float) -> tuple[float, int]:
        """One step of a scale bar in metres, and how many steps fit in `room` dots."""
        step = self.scene.units.round_length(room / 8 / self.dots_per_metre)
        return step, int(room / (step * self.dots_per_metre))


def evaluate_for_sheets(
    scene: Scene, previous: Result | None = None, progress: Progress = no_progress
) -> Result:
    """Evaluate a scene without the targets that move, which are no part of the installation."""
    still = tuple(target for target in scene.targets if not target.route)
    return evaluate_unchecked(replace(scene, targets=still), previous, 0.0, progress)


def lay_out_sheets(
    result: Result, paper_name: str, ratio: float | None = None, facts: SiteFacts = _NO_FACTS
) -> SheetSet:
    """Lay out the drawing at the scale 1:`ratio`, or else at the largest standard one that fits.

    The next smaller scale is taken if that puts every schedule on the same sheet as its plan.
    Raises SceneError if the plan does not fit, and says what would.
    """
    scene, paper = result.scene, SHEET_PAPERS[paper_name]
    runs = list(cables_of(loads_of(scene).values()))
    box = _extent(scene, runs)
    tables, sheets = schedules(result, facts.holders, facts.problems), list[Sheet]()
    most_rows = max((len(table.rows) for table in tables.values()), default=0)
    ratio = ratio or _best_scale(box, paper, scene.units, most_rows)
    if not _fits(box, paper, ratio):
        raise SceneError(_describe_misfit(box, paper, ratio, scene.units))
    names = {storey.id: storey.label for storey in scene.storeys}
    for storey in [id_ for id_ in tables if result.on(id_).scene.items] or [scene.first_storey]:
        own = wiring_on(scene, storey, runs)
        title, table = names.get(storey, "Plan"), tables[storey]
        whole = Sheet(title, result.on(storey), own, paper.body, table, 0, "Camera schedule")
        sheets += _split(whole, paper.body, _rows_under_plan(box, paper, ratio))
    notes = facts.notes + _notes(scene, sheets[0].schedule)
    return SheetSet(scene, paper, ratio, box, number_cameras(scene.cameras), sheets, notes, facts)


def with_card_sheets(drawing: SheetSet, result: Result) -> SheetSet:
    """Add a card for each camera, if the scene has jobs or its fitting is quoted."""
    scene, body, sheets = drawing.scene, drawing.paper.body, list(drawing.sheets)
    if not (has_jobs(scene) or scene.pricing.fitting):
        return drawing
    columns, rows = int(body.width // _CARD_WIDTH), int(body.height // _CARD_HEIGHT)
    width, height = body.width / columns, body.height / rows
    places = [
        Rect(body.left + column * width, body.top + row * height, width, height)
        for row in range(rows)
        for column in range(columns)
    ]
    for storey, cards in ladder_cards(result):
        plan = next(s for s in drawing.sheets if s.result.scene.first_storey == storey)
        blank = plan._replace(
            plan=None, schedule=TextTable((), (), []), schedule_title="Camera cards"
        )
        for first in range(0, len(cards), len(places)):
            sheets.append(blank._replace(cards=list(zip(cards[first:], places, strict=False))))
    return drawing._replace(sheets=sheets)


def with_problem_sheets(drawing: SheetSet, wrap: Callable[[str, float], list[str]]) -> SheetSet:
    """Add the sheets that list its problems. `wrap` breaks text into lines of so many dots."""
    body = drawing.paper.body
    rows = list(drawing.facts.rows(lambda text: wrap(text, body.width - _STATE_WIDTH)))
    table = TextTable(("State", "Problem"), (False, False), rows)
    whole = drawing.sheets[0]._replace(title="On site", schedule=table, schedule_title=PROBLEMS)
    return drawing._replace(sheets=[*drawing.sheets, *_table_sheets(whole, body, 0)])


def _extent(scene: Scene, runs: list[Cable]) -> Box:
    """What must be shown of any storey.

    A plan image counts only until its storey has walls and areas, since much of it is blank paper.
    Views count only if there is no building or plan to show.
    """
    walled, marked = (set(map(scene.storey_of, kind)) for kind in (scene.obstacles, scene.areas))
    untraced = [plan for plan in scene.underlays if scene.storey_of(plan) not in walled & marked]
    built = (*scene.obstacles, *scene.openings, *scene.areas, *untraced)
    boxes = [item.box for item in built if not item.hidden]
    if not boxes:
        boxes = [View(c, [], scene.settings.view_height).box for c in scene.cameras if c.enabled]
    boxes += [item.box for item in (*scene.notes, *scene.targets) if not item.hidden]
    boxes += [camera.box for camera in scene.cameras if camera.enabled]
    boxes += [switch.box for switch in scene.switches]
    boxes += [Box.around(run.points) for run in runs]
    return Box.union(boxes) if boxes else EMPTY_SCENE


def _fits(box: Box, paper: Paper, ratio: float) -> bool:
    (width, height), room = paper.size_of(box, ratio), paper.body.inset(_PLAN_MARGIN)
    return width <= room.width and height <= room.height


def _largest_scale(box: Box, paper: Paper, units: Units) -> float | None:
    return next((ratio for ratio in standard_scales(units) if _fits(box, paper, ratio)), None)


def _best_scale(box: Box, paper: Paper, units: Units, rows: int) -> float:
    scales = standard_scales(units)
    largest = [ratio for ratio in scales if _fits(box, paper, ratio)][:2] or [scales[-1]]
    with_schedule = (ratio for ratio in largest if _rows_under_plan(box, paper, ratio) >= rows)
    return next(with_schedule, largest[0])


def _rows_under_plan(box: Box, paper: Paper, ratio: float) -> int:
    room = paper.body.height - paper.size_of(box, ratio)[1] - 2 * _PLAN_MARGIN - PADDING
    return max(int(room / ROW_HEIGHT) - _HEADING_ROWS, 0)


def _describe_misfit(box: Box, paper: Paper, ratio: float, units: Units) -> str:
    size = f"{units.number(box.width, LENGTH, 1)} × {units.length(box.height, 1)}"
    remedies = []
    if largest := _largest_scale(box, paper, units):
        remedies.append(f"the scale {describe_scale(largest, units)}")
    if papers := [other for other in SHEET_PAPERS.values() if _fits(box, other, ratio)]:
        remedies.append(f"{min(papers, key=lambda other: other.width).name} paper")
    misfit = f"the plan is {size}, and does not fit {paper.name} at {describe_scale(ratio, units)}"
    return f"{misfit}: choose {' or '.join(remedies)}" if remedies else misfit


def _split(whole: Sheet, body: Rect, rows_that_fit: int) -> Iterator[Sheet]:
    """A storey's plan with the rows that fit under it, and then sheets for the other rows."""
    table, rows = whole.schedule, whole.schedule.rows
    count = min(rows_that_fit, len(rows))
    if count < min(_MIN_ROWS, len(rows)) or not rows:
        count, top, plan = 0, body.bottom, body
    else:
        top = body.bottom - (count + _HEADING_ROWS) * ROW_HEIGHT
        plan = body._replace(height=top - PADDING - body.top)
    heading = whole.schedule_title
    yield whole._replace(
        plan=plan,
        schedule=table._replace(rows=rows[:count]),
        schedule_top=top,
        schedule_title=heading + " (continues on the next sheet)" * (count < len(rows)),
    )
    yield from _table_sheets(whole, body, count)


def _table_sheets(whole: Sheet, body: Rect, first: int) -> Iterator[Sheet]:
    """Sheets with no plan, for the rows from `first` on."""
    table, rows, heading = whole.schedule, whole.schedule.rows, whole.schedule_title
    per_sheet = int(body.height / ROW_HEIGHT) - _HEADING_ROWS
    for start in range(first, len(rows), per_sheet):
        yield whole._replace(
            plan=None,
            schedule=table._replace(rows=rows[start : start + per_sheet]),
            schedule_top=body.top,
            schedule_title=heading + " (continued)" * (start > 0),
        )


def _notes(scene: Scene, table: TextTable) -> list[str]:
    """How to read the columns that the schedule has."""
    meanings = {
        "Height": "Height is from this storey's floor to the lens.",
        "Aim": "Aim is clockwise from plan north, the top of the sheet, seen from above: "
        "90° is to the right. It is not a compass bearing.",
        WALL_AIM: "On the ladder, put your back to the camera's wall, so that you face the way "
        "given (N is the top of the sheet). Then turn the camera to your left or right by the angle.",
        "Tilt": "Tilt is down from level: 90° is straight down. A dash means that none is set.",
        "Lens": "Lens is the angle across the picture.",
        CABLE: f"Cable includes the rise between its ends. Allow {SPARE_CABLE:.0%} more. "
        f"The limit is {scene.units.length(MAX_RUN, 0)}.",
        MASK: "Set a privacy mask in the camera's picture over each area named.",
    }
    notes = [meaning for title, meaning in meanings.items() if title in table.titles]
    if off := sum(not camera.enabled for camera in scene.cameras):
        notes.append(f"Left out, being switched off in the design: {counted(off, 'camera')}.")
    return notes
