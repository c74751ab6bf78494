"""What to export and how. Nothing here loads Qt, which tables and drawings do without."""

from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

from viewfield.model import Result, Scene
from viewfield.model.pan_tilt.simulation import Run
from viewfield.model.reporting.contents import USUAL_CONTENTS, Contents
from viewfield.model.sheets.paper import DEFAULT_PAPER

if TYPE_CHECKING:
    from viewfield.gui.canvas.frame import Look
    from viewfield.gui.canvas.viewport import Viewport
    from viewfield.model.rendering.orbit import Orbit

Paper = Literal["A4", "Letter"]
PAPERS: tuple[Paper, ...] = ("A4", "Letter")
SHORTEST_SIDE, LONGEST_SIDE = 100, 10_000
NOTHING_MOVES = "nothing moves: give a target a route, or draw a flow between entrances"
NO_TOUR = "there is no tour: save some views under Present"


@dataclass(frozen=True)
class ExportRequest:
    """`scene` has its routes, and `result` is of its instant `time`.

    With no `view`, a picture shows the whole scene. With no `height`, that follows from its shape.
    `stand_in` names what is exported in place of the current design, such as a proposal.
    A picture shows the storey whose id is `storey`, or else the first. With an `orbit`, a PNG is
    the 3D overview from there, or from that direction if it is to show the whole scene.
    An installation drawing is on `sheet_paper` at 1:`scale`, or else the largest scale that fits.
    """

    scene: Scene
    result: Result
    time: float = 0.0
    look: "Look | None" = None
    view: "Viewport | None" = None
    width: int = 1920
    height: int | None = None
    paper: Paper = "A4"
    table: str = "schedule"
    run: Run | None = None
    stand_in: str = ""
    storey: str = ""
    orbit: "Orbit | None" = None
    sheet_paper: str = DEFAULT_PAPER
    scale: float | None = None
    contents: Contents = USUAL_CONTENTS

    @property
    def pictured(self) -> Result:
        """The result of the storey that a picture shows."""
        return self.result.on(self.storey)

    @property
    def picture_caption(self) -> str:
        """The `caption`, after the storey's name if there are several."""
        name = self.pictured.scene.storeys[0].label if self.scene.has_storeys else ""
        return " · ".join(filter(None, (name, self.caption)))

    @property
    def caption(self) -> str:
        """What the file must say of itself, so that nobody takes it for the current design."""
        notes = [f"{self.stand_in} (not the current design)"] if self.stand_in else []
        if self.scene.settings.doors_open and self.scene.has_doors:
            notes.append("With every door open")
        return " · ".join(notes)
