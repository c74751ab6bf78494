"""The Availability paper's requirements on how much of the targets' outlines is seen."""

from viewfield.model.on_site.figures import Figures
from viewfield.model.requirements.base import Goal, OutlineGoal, SceneRequirement
from viewfield.model.wording import share_words


class MinEtv(SceneRequirement):
    key = "min_etv"
    label = "Targets exactly seen (ETV)"

    @property
    def request(self) -> tuple[str, str]:
        return (
            "Watched objects",
            f"See {share_words(self.required)} of the way round them, on average",
        )

    def measure(self, figures: Figures) -> float | None:
        return figures.etv

    def goals(self, figures: Figures) -> list[Goal]:
        return [OutlineGoal(self.scene.targets, self.required, figures.etv or 0)]


class MinTargetEtv(SceneRequirement):
    key = "min_target_etv"
    label = "Least seen target (lowest ETV)"

    @property
    def request(self) -> tuple[str, str]:
        return "Watched objects", f"See {share_words(self.required)} of the way round each"

    def measure(self, figures: Figures) -> float | None:
        return figures.lowest_etv

    def goals(self, figures: Figures) -> list[Goal]:
        return [
            OutlineGoal((t,), self.required, figures.targets[t.id].eov) for t in self.scene.targets
        ]
