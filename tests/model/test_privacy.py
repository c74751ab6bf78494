"""Views into a private area that its requirement, at one height and in one light, leaves out."""

import pytest

from viewfield.model import (
    Area,
    Camera,
    Frustum,
    Line,
    Obstacle,
    Rectangle,
    Require,
    Scene,
    Sector,
    Settings,
    Storey,
    evaluate,
    replace,
)
from viewfield.model.editing.jobs import with_needed_masks
from viewfield.model.reporting.places import place_name
from viewfield.model.reporting.requirement_rows import requirement_rows
from viewfield.model.summaries.job_tables import privacy_table

# The top of the picture is 6° down from 3 m, so it meets faces at 13.3 m and the ground at 28.5 m.
PLATE_CAMERA = Camera(
    id="plates",
    position=(0, 0),
    height=3,
    fov=Frustum(angle=30, range=60, tilt=14, vertical_angle=16),
)
GARDEN = Area(
    id="garden", position=(22, 0), outline=Rectangle((4, 4)), private=True, view_height=1.6
)
LAWN_IN_VIEW = Scene(cameras=(PLATE_CAMERA,), areas=(GARDEN,), settings=Settings(aim_tolerance=0))


def test_a_camera_that_films_the_lawn_but_no_face_needs_a_mask():
    result = evaluate(LAWN_IN_VIEW)
    assert result.areas["garden"].required_share == 1
    assert result.privacy_warnings() == [
        "plates sees garden at a height of 0.8 m, and has no privacy mask"
    ]
    assert result.mask_note("plates") == "Needs a privacy mask over garden"
    assert privacy_table(result).rows[0][1][1:] == (
        "plates (at a height of 0.8 m)",
        pytest.approx(16),
        "needed",
    )
    assert not requirement_rows([result])[0].met
    masked = evaluate(replace(LAWN_IN_VIEW, areas=(with_needed_masks(GARDEN, result),)))
    assert not masked.privacy_warnings() and requirement_rows([masked])[0].met


def fence(x, height):
    return Obstacle(id="fence", position=(x, 0), outline=Line(((0, -9), (0, 9))), height=height)


@pytest.mark.parametrize(
    ("changes", "warns"),
    [
        ({"areas": (replace(GARDEN, position=(31, 0)),)}, False),
        ({"areas": (replace(GARDEN, view_height=5),)}, False),
        ({"areas": (replace(GARDEN, position=(29.5, 0), require=Require(share=0.5)),)}, False),
        ({"areas": (replace(GARDEN, position=(29.5, 0)),)}, True),
        ({"cameras": (replace(PLATE_CAMERA, enabled=False),)}, False),
        ({"obstacles": (fence(19, 1.8),)}, False),
        # This one hides the ground, but not the people on it.
        ({"obstacles": (fence(19.5, 0.7),)}, True),
    ],
)
def test_only_a_true_view_gives_a_warning(changes, warns):
    assert bool(evaluate(replace(LAWN_IN_VIEW, **changes)).privacy_warnings()) == warns


def test_a_design_at_night_is_warned_of_what_is_seen_by_day():
    dome = Camera(id="dome", position=(0, 0), fov=Sector(90, 60), night_range=10)
    result = evaluate(Scene(cameras=(dome,), areas=(GARDEN,), settings=Settings(night=True)))
    assert result.available
    assert result.privacy_warnings() == ["dome sees garden by day, and has no privacy mask"]


def test_only_the_cameras_of_its_own_storey_see_an_area():
    cameras = replace(PLATE_CAMERA, storey="g"), replace(PLATE_CAMERA, id="above", storey="u")
    scene = Scene(
        storeys=(Storey(id="g"), Storey(id="u")),
        cameras=cameras,
        areas=(replace(GARDEN, storey="u"),),
    )
    assert [each.camera.id for each in evaluate(scene).intrusions] == ["above"]


def test_a_camera_beside_a_private_area_is_not_said_to_be_in_it():
    scene = Scene(areas=(replace(GARDEN, name="Garden"),))
    assert place_name(scene, 19.9 + 0j) == "Near Garden"


def test_the_compass_words_for_a_place_take_in_the_building():
    house = Obstacle(id="house", position=(22, 40), outline=Rectangle((4, 60)))
    assert place_name(Scene(obstacles=(house,), areas=(GARDEN,)), 22 + 10j) == "The site, south end"
