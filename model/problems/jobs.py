"""Judging each job that is met again, with the conditions of a real site added in turn."""

from collections.abc import Iterator
from functools import cache, reduce

import numpy as np

from viewfield.model.coverage.graded_area import Counts, GradedArea
from viewfield.model.coverage.grid import UNCOUNTED
from viewfield.model.coverage.jobs import PERSON, Subject, subject_of
from viewfield.model.geometry import Flags
from viewfield.model.on_site.conditions import Conditions, seen_in_all, views_under
from viewfield.model.on_site.figures import Figures
from viewfield.model.problems.base import Evidence, Loss, Problem, acceptance, judged
from viewfield.model.problems.blind_patch import blind_patch
from viewfield.model.problems.cut_off import CUT_OFF
from viewfield.model.problems.glass import GLASS
from viewfield.model.problems.no_margin import NO_MARGIN
from viewfield.model.problems.side_by_side import SIDE_BY_SIDE
from viewfield.model.problems.unlit import UNLIT
from viewfield.model.progress import Progress
from viewfield.model.rounding import REQUIREMENT_TOLERANCE
from viewfield.model.scene import Area, Camera, Require, Scene
from viewfield.model.sight.quality import grade_of
from viewfield.model.wording import percent

# In the order in which they are tried.
CONDITIONS = CUT_OFF, NO_MARGIN, GLASS, UNLIT, SIDE_BY_SIDE
# For each camera, by its id: where in its patch it counts.
_Counting = dict[str, Flags]


def full_conditions(area: Area, subject: Subject, scene: Scene) -> Conditions:
    """All that is asked of a job, except what has been accepted there."""
    accepted = {each.kind for each in scene.accepted if each.id == area.id}
    asked = (each for each in CONDITIONS if each.kind not in accepted)
    plain = Conditions((scene.plane_of(area),))
    return reduce(lambda so_far, each: each.add(so_far, subject, scene), asked, plain)


def job_problems(figures: Figures, progress: Progress) -> Iterator[Problem]:
    trial = JobTrial(figures)
    for number, area in enumerate(figures.scene.areas):
        subject, share = subject_of(area, figures.scene), figures.areas[area.id].required_share
        if subject and share is not None and _is_enough(share, area):
            progress(number / len(figures.scene.areas))
            yield from trial.problems_of(area, subject)


def _is_enough(share: float, area: Area) -> bool:
    return share >= (area.require or Require()).share - REQUIREMENT_TOLERANCE


class JobTrial:
    """The jobs of one storey under any conditions. Each camera's views are made once for all."""

    def __init__(self, figures: Figures) -> None:
        self._figures, site = figures, figures.site
        self._views = cache(lambda conditions, camera: views_under(conditions, camera, site))

    def devices(self, area: Area, conditions: Conditions) -> Counts:
        """How many devices count towards an area's job at each block, as rows × columns."""
        graded = self._figures.graded_areas[area.id]
        return _devices(graded, self._counting(graded, conditions, self._plain(graded)))

    def failing(self, area: Area, conditions: Conditions) -> Flags:
        """The blocks that count, and at which the area's job is not done, as rows × columns."""
        graded = self._figures.graded_areas[area.id]
        return _failing(graded, self._counting(graded, conditions, self._plain(graded)))

    def problems_of(self, area: Area, subject: Subject) -> Iterator[Problem]:
        scene, graded = self._figures.scene, self._figures.graded_areas[area.id]
        blocks, conditions = (
            self._figures.areas[area.id].blocks,
            Conditions((scene.plane_of(area),)),
        )
        counting = self._plain(graded)
        failing = _failing(graded, counting)
        for condition in CONDITIONS:
            stricter = condition.add(conditions, subject, scene)
            if stricter == conditions:
                continue
            left = self._counting(graded, stricter, counting)
            now_failing = _failing(graded, left)
            lost = now_failing & ~failing
            cameras = self._involved(graded, counting, left, lost, stricter.spacing)
            ids, share = tuple(c.id for c in cameras), 1 - int(now_failing.sum()) / blocks
            reason = acceptance(scene, condition.kind, area.id, ids)
            if not _is_enough(share, area):
                spot = _spot(graded, counting, left, lost, ids[0])
                loss = Loss(scene, area, subject, cameras, spot)
                title = f"{area.label}: {condition.fault(loss)}"
                holds = f"only {percent(share)}" if share else "none"
                message = f"{title}, so the job holds in {holds} of it. {condition.advice(loss)}"
                evidence = Evidence(graded.grid, lost, spot)
                yield Problem(condition.kind, area.id, ids, title, message, reason, evidence)
                if reason is None:
                    return
            if reason is None:
                conditions, counting, failing = stricter, left, now_failing
        if subject is PERSON and (patch := blind_patch(graded.grid, failing, scene)):
            yield judged(patch, scene)

    def _plain(self, graded: GradedArea) -> _Counting:
        grade = grade_of((graded.grid.area.require or Require()).level, graded.quality)
        return {id_: patch.usable >= grade for id_, patch in graded.patches.items()}

    def _camera(self, id_: str) -> Camera:
        return self._figures.sightings[id_].camera

    def _counting(self, graded: GradedArea, conditions: Conditions, before: _Counting) -> _Counting:
        """Where each camera that counted before still does."""
        found: _Counting = {}
        for id_, counted in before.items():
            camera, window, left = self._camera(id_), graded.patches[id_].window, counted.copy()
            if left.any():
                rows, columns = left.nonzero()
                points = graded.grid.centres_at(rows + window.row, columns + window.column)
                left[counted] = seen_in_all(
                    self._views(conditions._replace(spacing=0), camera), points
                )
            for other, theirs in found.items() if conditions.spacing else ():
                own = graded.patches[other].window
                is_close = abs(self._camera(other).point - camera.point) <= conditions.spacing
                if is_close and (shared := window.overlap(own)).blocks:
                    left[shared.within(window)] &= ~theirs[shared.within(own)]
            found[id_] = left
        return found

    def _involved(
        self, graded: GradedArea, before: _Counting, after: _Counting, lost: Flags, spacing: float
    ) -> list[Camera]:
        """The cameras that stop counting at the lost blocks, the worst first, and any beside them."""
        at_lost = {
            id_: own & lost[graded.patches[id_].window.slices] for id_, own in before.items()
        }
        dropped = {id_: int((own & ~after[id_]).sum()) for id_, own in at_lost.items()}
        worst = [self._camera(i) for i in sorted(dropped, key=lambda i: -dropped[i]) if dropped[i]]
        others = (self._camera(i) for i, own in at_lost.items() if own.any() and not dropped[i])
        beside = [c for c in others if any(abs(c.point - w.point) <= spacing for w in worst)]
        return worst + beside if spacing else worst


def _devices(graded: GradedArea, counting: _Counting) -> Counts:
    count, devices = np.zeros(graded.roles.shape, np.uint16), dict[str, Flags]()
    for id_, counted in counting.items():
        patch = graded.patches[id_]
        if patch.device:
            heads = devices.setdefault(patch.device, np.zeros(count.shape, bool))
            heads[patch.window.slices] |= counted
        else:
            count[patch.window.slices] += counted
    return np.asarray(sum(devices.values(), count), np.uint16)


def _failing(graded: GradedArea, counting: _Counting) -> Flags:
    too_few = _devices(graded, counting) < (graded.grid.area.require or Require()).cameras
    return np.asarray(too_few & (graded.roles != UNCOUNTED))


def _spot(
    graded: GradedArea, before: _Counting, after: _Counting, lost: Flags, id_: str
) -> complex:
    """A lost block at which one camera stops counting, well away from where it still counts."""
    window = graded.patches[id_].window
    rows, columns = (before[id_] & ~after[id_] & lost[window.slices]).nonzero()
    points = graded.grid.centres_at(rows + window.row, columns + window.column)
    rows, columns = after[id_].nonzero()
    kept = (
        graded.grid.centres_at(rows + window.row, columns + window.column) if len(rows) else points
    )
    return complex(points[np.abs(points - kept.mean()).argsort()[len(points) * 4 // 5]])
