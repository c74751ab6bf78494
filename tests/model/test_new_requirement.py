"""A new kind of requirement is one class and one line, and everything then honours it."""

import pytest

from viewfield.model import (
    Area,
    Camera,
    Circle,
    Rectangle,
    Route,
    Scene,
    Sector,
    Target,
    aim,
    evaluate,
    failures,
    place,
    replace,
    requirements,
    timeline,
)
from viewfield.model.reporting.report import build_report
from viewfield.model.requirements.base import FloorGoal, Requirement
from viewfield.model.scene.settings import QUALITY_SCALES, Settings


class StageWatched(Requirement):
    """Every area of the group "Stages" must be seen by two cameras, over 80% of it."""

    key, label = "stage", "Stage seen twice"
    request = "Stage", "See it twice"

    @classmethod
    def all_in(cls, scene):
        return (cls(scene, 0.8, area.id) for area in scene.areas if area.group == "Stages")

    @property
    def areas(self):
        return (self.scene.items[self.subject],)

    def measure(self, figures):
        graded = figures.graded_areas[self.subject]
        return float((graded.watchers(graded.grid.whole) >= 2).mean())

    def goals(self, figures):
        return [FloorGoal(self.areas, 0.8, self.measure(figures), devices=2, own_terms=True)]


LEFT = Camera(id="left", position=(-6, 0), fov=Sector(60, 12), failure_probability=0.1)
RIGHT = replace(LEFT, id="right", position=(6, 0), heading=180)
STAGE = Area(id="stage", group="Stages", outline=Rectangle((2, 2)), block=(0.25, 0.25))
# Aiming for coverage alone would turn a camera to this.
HALL = Area(id="hall", position=(12, 0), outline=Rectangle((8, 8)))
SCENE = Scene(cameras=(LEFT, RIGHT), areas=(STAGE, HALL))


@pytest.fixture(autouse=True)
def registered(monkeypatch):
    monkeypatch.setattr(requirements, "KINDS", [*requirements.KINDS, StageWatched])


def test_the_verdict():
    assert evaluate(SCENE).available
    [check] = evaluate(replace(SCENE, cameras=(LEFT,))).checks
    assert str(check) == "Stage seen twice: 0.0%, needs 80.0%"


def test_aiming():
    turned_away = replace(SCENE, cameras=(LEFT, replace(RIGHT, heading=0)))
    assert aim(turned_away, objective="coverage").newly_met == ("Stage seen twice",)
    assert aim(SCENE, objective="coverage", ignore_requirements=True).broken == (
        "Stage seen twice",
    )


def test_placing():
    placed = place(replace(SCENE, cameras=(LEFT,)), LEFT, time_limit=2)
    assert len(placed.added) == 1 and evaluate(placed.scene).available


def test_failures():
    study = failures(SCENE)
    assert study.critical == ["left", "right"]
    assert study.availability.probability == pytest.approx(0.81)
    assert [(check.key, check.actual) for check in study.losses["left"].broken] == [("stage", 0)]


def test_the_timeline():
    route = Route(points=((-4, -6), (-4, 6)), speed=1)
    passing = replace(SCENE, targets=(Target(id="van", outline=Circle(1), route=route),))
    assert timeline(passing, step=6).available == [True, False, True]


@pytest.mark.parametrize(
    ("scale", "words"),
    [("Distance (Quality paper)", "Stage seen twice"), ("IEC 62676-4:2014", "See it twice")],
)
def test_the_report(scale, words):
    report = build_report(replace(SCENE, settings=Settings(quality=QUALITY_SCALES[scale])))
    assert words in repr(report.front)
