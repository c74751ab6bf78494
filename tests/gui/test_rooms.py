"""Clicking rooms and doors with the Area tool, and mounting cameras of a model."""

import io

import pytest
from PIL import Image

from viewfield.model import Alternative, Camera, Line, Obstacle, Rectangle, Scene, Sector, replace
from viewfield.model.coverage.jobs import job_words
from viewfield.model.editing import levels
from viewfield.model.scene.kinds.underlay import Label, Underlay
from viewfield.model.scene.settings import QUALITY_SCALES
from viewfield.model.sight.angles import facing_of

# A 10 × 8 m hall with its entrance at the bottom, and a 20 × 2 m corridor above it.
WALLS = tuple(
    Obstacle(id=f"wall{number}", outline=Line(points))
    for number, points in enumerate(
        [
            ((4.5, 0), (0, 0), (0, 10), (20, 10), (20, 8), (3, 8)),
            ((5.5, 0), (10, 0), (10, 8)),
            ((0, 8), (2, 8)),
        ]
    )
)
SITE = levels.with_quality(Scene(obstacles=WALLS), QUALITY_SCALES["IEC 62676-4:2014"])


def test_a_click_takes_the_room_that_was_shown_and_a_second_adds_nothing(user):
    user.open(SITE)
    user.tool("A")
    user.move(5 + 4j)
    user.wait()
    user.canvas.repaint()
    assert user.canvas.tool.reading == "Room 1, 80.0 m²"
    user.click(5 + 4j, 7 + 2j)
    [area] = user.scene.areas
    assert (area.shape.geometry.area, user.steps) == (pytest.approx(80), 1)
    user.click(15 + 2j)
    assert "No walls close" in user.notice


def test_every_room_is_one_step_and_carries_the_job(user):
    user.open(SITE)
    user.tool("A")
    user.choose("Job of new areas", "Detect people")
    user.push("Every room")
    assert [(area.name, job_words(area, user.scene)) for area in user.scene.areas] == [
        ("Corridor 1", "detects people"),
        ("Room 1", "detects people"),
    ]
    user.push("Every room")
    user.drag(12 + 1j, 14 + 3j)
    assert (user.steps, job_words(user.scene.areas[2], user.scene)) == (2, "detects people")


def test_the_steps_place_cameras_in_every_room_but_the_toilet(user):
    Image.new("L", (4, 4), 255).save(picture := io.BytesIO(), "PNG")
    plan = Underlay(
        id="plan",
        outline=Rectangle((10, 8)),
        position=(5, 4),
        image=picture.getvalue(),
        labels=(Label("W.C", (0.5, 0.5)),),
    )
    user.open(replace(SITE, underlays=(plan,)))
    user.push("Mark areas")
    user.choose("Job of new areas", "Detect people")
    user.push("Every room")
    assert [area.private for area in user.scene.areas] == [False, True]
    assert user.steps == 1 and "Kept private: W.C." in user.notice
    user.push("Place cameras", user.find("Cameras step").parent())
    user.wait()
    user.push("Apply")
    assert user.scene.cameras and user.result.available


def test_a_leak_is_measured_under_the_pointer(user):
    user.open(
        obstacles=(
            Obstacle(id="w", outline=Line(((3, 0), (0, 0), (0, 8), (9, 8), (9, 0), (6, 0)))),
        )
    )
    user.tool("A")
    user.move(5 + 4j)
    user.wait()
    user.canvas.repaint()
    assert user.canvas.tool.reading.endswith("It leaks through 3.0 m")


def test_faces_at_a_door_take_one_click_and_so_does_their_camera(user):
    user.open(SITE)
    user.tool("A")
    user.choose("Job of new areas", "Identify faces")
    user.click(5 - 0.2j)
    [area] = user.scene.areas
    assert facing_of(area) == pytest.approx(1j)
    assert 0 < area.box.bottom < area.box.top < 1.5
    assert not user.result.available
    user.tool("C")
    user.choose("Model of new cameras", "Generic bullet")
    user.click(9.8 + 7.8j)
    assert user.result.available
    assert user.scene.cameras[0].position == pytest.approx((9.95, 7.95))
    assert user.scene.cameras[0].keep_aim


@pytest.mark.parametrize(
    ("click", "heading"),
    [(9.8 + 4j, 180), (10 + 4j, 180), (0.2 + 0.2j, 45), (19.8 + 9j, 180), (0.2 + 9.8j, 0)],
)
def test_a_click_faces_the_camera_into_the_room(user, click, heading):
    user.open(SITE)
    user.tool("C")
    user.click(click)
    [camera] = user.scene.cameras
    assert (camera.model, camera.heading % 360) == ("Generic dome", pytest.approx(heading))
    # 2560 pixels over 103° give 25 px/m at 57 m.
    assert camera.fov.range == 57
    view = user.result.site.view(camera, 1.8)
    assert view.area > 10


def test_a_model_has_one_price_wherever_it_is_set(user):
    spare = Camera(id="spare", position=(1, 1), fov=Sector(90, 5), model="Generic dome")
    user.open(replace(SITE, alternatives=(Alternative(name="B", cameras=(spare,)),)))

    def prices():
        return [c.price for c in (*user.scene.cameras, *user.scene.alternatives[0].cameras)]

    user.tool("C")
    user.type("Price of this model", "240")
    user.click(9.8 + 4j)
    user.drag(0.2 + 4j, 4 + 8j)
    assert prices() == [240] * 3
    assert user.scene.cameras[1].fov.range == 57
    user.type("Price", "199", user.window.inspector)
    assert prices() == [199] * 3
    assert user.find("Price of this model").text() == "199"


def test_the_papers_terms_have_no_model(user):
    user.open(obstacles=WALLS)
    user.tool("C", "Sector")
    user.click(5 + 4j)
    assert user.scene.cameras[0].model == ""
    with pytest.raises(LookupError):
        user.find("Model of new cameras")
