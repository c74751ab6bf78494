"""A changed setting redoes only the cameras that it can affect, and gives a fresh result's figures."""

import pytest

from viewfield.model import evaluate, replace
from viewfield.model.formats.samples import load_sample
from viewfield.model.scene.items import with_value


def switched(name):
    return lambda settings: replace(settings, **{name: not getattr(settings, name)})


def reweighted(settings):
    levels = tuple(replace(level, weight=level.weight**2) for level in settings.quality.levels)
    return with_value(settings, ("quality", "levels"), levels)


def names_reversed(settings):
    levels = settings.quality.levels
    renamed = (replace(a, name=b.name) for a, b in zip(levels, levels[::-1], strict=True))
    return with_value(settings, ("quality", "levels"), tuple(renamed))


@pytest.mark.parametrize("sample", ["shop", "house"])
@pytest.mark.parametrize(
    "change", [switched("night"), switched("doors_open"), reweighted, names_reversed]
)
def test_figures_are_those_of_a_fresh_evaluation(sample, change):
    scene = load_sample(sample)
    first, *others = scene.cameras
    scene = replace(scene, cameras=(replace(first, night_range=2.0), *others))
    before, edited = evaluate(scene), replace(scene, settings=change(scene.settings))
    after, fresh = evaluate(edited, previous=before), evaluate(edited)
    assert (after.total, after.checks) == (fresh.total, fresh.checks)
    for id_, graded in fresh.graded_areas.items():
        assert (after.graded_areas[id_].tally == graded.tally).all()
    if change in (reweighted, names_reversed):
        assert all(after.sightings[id_] is old for id_, old in before.sightings.items())
