"""Colour carries the data, in every theme and to a colour-blind eye."""

from itertools import combinations

import numpy as np
import pytest
from PIL import Image

from tests.gui.colours import DEUTERANOPIA, NORMAL, apart, hues_apart
from tests.gui.scenes import BOX, CAMERA, FLOOR
from tests.importing.test_pictures import encoded
from viewfield.gui.canvas.layers.floor import floor_key, level_swatches
from viewfield.gui.canvas.night import NIGHT
from viewfield.gui.theme import DARK, LIGHT
from viewfield.model import (
    Quality,
    Rectangle,
    Require,
    Requirements,
    Underlay,
    load_sample,
    replace,
)

themes = pytest.mark.parametrize("theme", [LIGHT, DARK, NIGHT], ids=lambda theme: theme.name)
eyes = pytest.mark.parametrize("eye", [NORMAL, DEUTERANOPIA], ids=["normal", "deuteranopia"])
SEEN, UNSEEN = 6.2 + 0.7j, 3.2 + 9.2j


@themes
@eyes
def test_the_classes_of_nu_are_told_apart_at_a_glance(theme, eye):
    for one, other in combinations((theme.unseen, *theme.count_ramp), 2):
        assert apart(one, other, eye) > 25, (one, other)


@themes
@eyes
@pytest.mark.parametrize(
    "quality", [Quality(), load_sample("shop").settings.quality], ids=["3", "6"]
)
def test_levels_are_told_from_each_other_and_from_unseen_floor(theme, eye, quality):
    levels = [swatch.colour.name() for swatch in level_swatches(quality, theme)]
    for one, other in combinations((theme.unseen_floor, theme.bare_floor, *levels), 2):
        assert apart(one, other, eye) > 9, (one, other)


@pytest.mark.parametrize("theme", [DARK, NIGHT], ids=lambda theme: theme.name)
@pytest.mark.parametrize("ramp", ["quality_ramp", "count_ramp", "count_floor_ramp"])
def test_a_step_has_one_hue_in_every_theme(theme, ramp):
    assert max(map(hues_apart, getattr(LIGHT, ramp), getattr(theme, ramp))) < 15


@themes
def test_a_fragment_is_not_mistaken_for_a_route_or_for_nu(theme):
    assert min(apart(theme.fragment, c) for c in (*theme.route_ramp, *theme.count_ramp)) > 40


def test_unseen_floor_is_red_only_where_something_is_required(user):
    theme = user.canvas.look.theme
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    assert user.colour_at(UNSEEN) == theme.bare_floor
    user.document.edit("Ask", replace(user.scene, requirements=Requirements(min_coverage=0.9)))
    assert user.colour_at(UNSEEN) == theme.unseen_floor
    asked = replace(FLOOR, id="b", position=(26, 12), outline=Rectangle((4, 4)), require=Require())
    user.open(cameras=(CAMERA,), areas=(FLOOR, asked))
    shown = [user.colour_at(point) for point in (UNSEEN, 25.2 + 10.7j)]
    key = floor_key(user.scene, user.canvas.look)[1]
    assert shown == [theme.bare_floor, theme.unseen_floor] == [s.colour.name() for s in key[:2]]


@pytest.mark.parametrize("theme", [LIGHT, DARK], ids=lambda theme: theme.name)
def test_levels_match_the_legend_over_an_aerial_photograph(user, theme):
    ground = np.random.default_rng(1).normal((95, 115, 70), 30, (60, 90, 3))
    photograph = encoded(Image.fromarray(ground.clip(0, 255).astype(np.uint8)))
    under = Underlay(
        id="u", image=photograph, outline=Rectangle((45, 30)), position=(15, 5), opacity=1
    )
    user.open(cameras=(CAMERA,), areas=(FLOOR,), underlays=(under,))
    user.canvas.set_look(theme=theme)
    legend = [swatch.colour for swatch in floor_key(user.scene, user.canvas.look)[1]]
    shown = {user.colour_at(SEEN + step / 2) for step in range(6)}
    assert len(shown) > 1, "the ground shows through"
    for colour in shown:
        assert min(legend, key=lambda each: apart(each, colour)) == legend[-1]
        assert hues_apart(colour, legend[-1]) < 6
    assert hues_apart(user.colour_at(-4 + 17j), "#5f7346") < 60


def test_the_band_lies_over_the_selected_camera_s_outline_and_says_its_nu(user):
    user.open(cameras=(CAMERA,), targets=(BOX,), areas=(FLOOR,))
    user.document.select([CAMERA.id])
    theme = user.canvas.look.theme
    assert {user.colour_at(8 + x + 1.5j) for x in (-0.15, 0, 0.15)} == {theme.count_ramp[0]}
    # Its numeral lies a little past the middle of the run, on a disc that is wider than the band.
    assert user.colour_at(8.3 + 0.65j) == theme.count_ramp[0] != user.colour_at(8.3 + 1.6j)


def test_over_a_floor_a_camera_at_rest_shows_only_its_wedge(user):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    beyond_floor, in_wedge = 12.3 - 6.3j, 1.3 + 0.2j
    paper = user.canvas.look.theme.paper
    assert user.colour_at(beyond_floor) == paper
    assert user.colour_at(in_wedge) != user.colour_at(SEEN)
    user.hold(0, 0.3, 0.5)
    assert user.colour_at(beyond_floor) != paper
    user.keys("Esc", "Esc")
    user.release(-5 + 20j)
    assert user.colour_at(beyond_floor) == paper
    user.keys("Shift+V")
    assert user.colour_at(beyond_floor) != paper


@pytest.mark.parametrize("block", [0.5, 0.2])
def test_large_blocks_are_ruled_and_small_ones_are_smoothed(user, block):
    user.open(cameras=(CAMERA,), areas=(replace(FLOOR, block=(block, block)),))
    inside = {user.colour_at(5.2 + x / 20 + 0.25j) for x in range(20)}
    along_edge = {user.colour_at(5.225 + x / 20 + 3.225j) for x in range(20)}
    assert len(inside) == (2 if block == 0.5 else 1)
    assert block == 0.5 or len(along_edge) > 2


def test_a_camera_keeps_its_colour_when_others_go_or_the_layout_changes(user):
    def colours():
        look = user.canvas.look
        return {camera.id: look.colour_index(camera, user.scene) for camera in user.scene.cameras}

    user.open(load_sample("shop"))
    before = colours()
    assert len(set(before.values())) == 6
    user.click(user.scene.cameras[0].point)
    user.keys("Delete")
    assert len(colours()) == 5 and colours().items() <= before.items()
    user.keys("Y")
    assert user.scene.layout == "Budget" and len(set(colours().values())) == len(colours())
    assert all(before.get(id_, colour) == colour for id_, colour in colours().items())


def test_in_3d_only_the_selected_camera_has_a_cone(user):
    user.open(load_sample("first-look"))
    overview = user.window.editor.overview
    overview.toggle()
    assert not overview._current_picture().model._cones
    user.document.select(["camera2"])
    [(cone, _)] = overview._current_picture().model._cones
    assert tuple(cone.apex[:2]) == user.scene.items["camera2"].position
