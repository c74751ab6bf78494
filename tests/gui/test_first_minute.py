"""Someone who has read nothing draws a target and an area, aims cameras, and reads the figures."""

import dataclasses

import numpy as np
import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QImage, QPainter
from PySide6.QtWidgets import QLineEdit

from tests.gui.scenes import BOX, CAMERA, FLOOR
from tests.gui.test_looks import leading
from tests.gui.test_way_in import new_dialog, reactivate
from viewfield.gui.app import open_window
from viewfield.gui.canvas import probe
from viewfield.gui.canvas.frame import Look
from viewfield.gui.canvas.labels import label_at
from viewfield.gui.canvas.legend import legend_keys, legend_sprites
from viewfield.gui.canvas.renderer import frame_for
from viewfield.gui.canvas.viewport import Viewport
from viewfield.gui.kinds import APPEARANCES
from viewfield.model import (
    Fisheye,
    Frustum,
    Obstacle,
    Panorama,
    Rectangle,
    Scene,
    Sector,
    Triangle,
    evaluate,
    load_sample,
    replace,
)
from viewfield.model.formats.samples import SAMPLES


def test_the_first_launch_invites_a_drag_and_asks_for_nothing(user, settings):
    window = open_window(None, settings)
    result = window.document.result
    window.close()
    window.deleteLater()
    assert (result.scene.name, result.available) == ("First look", None)
    assert result.scene.notes[0].text.startswith("Drag")
    assert set(result.targets["statue"].nu) == {0, 1, 2, 3}


def test_from_a_blank_scene_to_its_figures(user):
    user.push("Blank scene", new_dialog(user))
    reactivate(user)
    assert leading(user) == {}
    user.tool("T")
    user.drag(13 + 9j, 17 + 12j)
    assert leading(user) == {"Outline seen": "0.0%", "Exactly seen": "0.0%"}
    user.tool("T")
    user.click(3 + 15j, 6 + 15j, 4 + 18j, 3 + 15j)
    user.keys("Ctrl+Z")
    user.tool("A")
    user.drag(5 + 3j, 25 + 17j)
    user.tool("C")
    user.click(9 + 10.5j, 21 + 10.5j)
    user.drag(15 + 4j, 15 + 11j)
    user.keys("Esc")
    names = [item.name for item in user.scene.items.values()]
    assert names == ["Camera 1", "Camera 2", "Camera 3", "Target 1", "Area 1"]
    assert isinstance(user.scene.targets[0].outline, Rectangle)
    # Three sides of a 4 × 3 m rectangle are seen.
    assert float(leading(user)["Outline seen"][:-1]) == pytest.approx(100 * 10 / 14, abs=0.3)
    assert leading(user)["Floor quality"] == f"{evaluate(user.scene).total.aqm:.1%}"
    summary = user.window.editor.summary
    assert summary.figures[0].is_headline and not summary.verdict.isVisible()
    assert all(
        user.canvas.viewport.box.holds(user.result.sightings[c.id].view.box)
        for c in user.scene.cameras[2:]
    )


@pytest.mark.parametrize(
    ("sample", "figures"),
    [
        ("road", "Outline seen, Exactly seen, Cameras"),
        ("field", "Floor covered, Floor quality, Quality where seen, Cameras"),
        ("shop", "Floor covered, Floor quality, Faces, Cameras, Cost"),
        ("house", "Outline seen, Exactly seen, Floor covered, Floor quality, Faces, Plates, Cost"),
        (
            "active-cameras",
            "People missed, Floor covered, Floor quality, Quality where seen, Cameras",
        ),
    ],
)
def test_the_header_shows_the_figures_of_what_the_scene_holds(user, sample, figures):
    user.open(load_sample(sample))
    user.wait()
    assert ", ".join(leading(user)) == figures


def test_labels_and_the_inspector_carry_live_figures(user, monkeypatch):
    user.open(cameras=(CAMERA,), targets=(replace(BOX, name="Statue"),), areas=(FLOOR,))

    def label_picture():
        user.canvas.repaint()
        return user.canvas._captions._labels[BOX.id].pixmap.toImage()

    user.click(10)
    assert user.find("Results").figures.lines[0] == ("Outline seen (A-EOV)", "25.0%")
    user.click(0)
    at_rest = label_picture()
    user.hold(0, -1 - 2j, -2 - 3j)
    assert user.find("Results").figures.lines[1] == ("Of Statue", "50.0%")
    in_drag = label_picture()
    user.release(-2 - 3j)
    assert at_rest != in_drag == label_picture()


def test_lens_and_price_stay_folded_until_the_scene_uses_them(user):
    def is_shown(name):
        fields = user.window.inspector.widget().findChildren(QLineEdit)
        return any(field.isVisible() and field.accessibleName() == name for field in fields)

    user.open(cameras=(CAMERA, replace(CAMERA, id="d", position=(5, 9), fov=Triangle(50, 5))))
    user.click(0)
    assert is_shown("Range") and not is_shown("Model") and not is_shown("Price")
    user.push("Price and failures")
    user.type("Price", "100")
    user.click(5 + 9j)
    assert is_shown("Price") and not is_shown("Model")


@pytest.mark.parametrize(
    ("key", "variant", "name"),
    [("O", None, "Obstacle 1"), ("W", "Room", "Wall 1"), ("T", "Car", "Car 1")],
)
def test_every_new_object_has_a_name(user, key, variant, name):
    user.tool(key, variant)
    user.drag(2 + 2j, 8 + 6j)
    assert [item.name for item in user.scene.items.values()] == [name]


VIEWS = [
    Sector(90, 57),
    Triangle(40, 57),
    Frustum(103, 57, 55, 25),
    Panorama(180, 57, 50, 20),
    Fisheye(180, 57),
]


@pytest.mark.parametrize("fov", VIEWS, ids=lambda fov: type(fov).__name__)
@pytest.mark.parametrize("scale", [0.3, 20, 300])
def test_grips_are_on_screen_and_apart_at_any_zoom(user, fov, scale):
    user.open(cameras=(replace(CAMERA, fov=fov, heading=20),))
    user.click(0)
    view = dataclasses.replace(user.canvas.viewport, scale=scale, corner=(-300 + 380j) / scale)
    user.canvas.show_viewport(view)
    handles = user.canvas.tool.handles()
    roles = {handle.role for handle in handles}
    assert roles >= ({"range"} if isinstance(fov, Fisheye) else {"turn", "range", "angle"})
    assert all(view.rect.contains(view.to_screen(handle.point)) for handle in handles)
    points = np.array([0, *(handle.point for handle in handles)]) * scale
    assert (abs(points - points[:, None]) + 99 * np.eye(len(points))).min() > 10


def test_a_range_grip_that_was_drawn_in_neither_jumps_nor_falls_short(user):
    user.open(cameras=(replace(CAMERA, fov=Sector(60, 57)),))
    user.click(0)
    grip = user.handle("range")
    user.hold(grip, grip + 0.3)
    assert 57 < user.scene.cameras[0].fov.range < 58
    user.move(12)
    assert user.scene.cameras[0].fov.range == pytest.approx(12, abs=0.1)


@pytest.mark.parametrize("selected", [True, False])
def test_the_edges_of_a_view_can_be_dragged(user, selected):
    user.open(cameras=(replace(CAMERA, fov=Sector(90, 15)),))
    for start, end, fov in ((7 + 7j, 10j, Sector(180, 15)), (12 + 9j, 8 + 6j, Sector(180, 10))):
        user.document.select([CAMERA.id] * selected)
        user.drag(start, end)
        assert user.scene.cameras == (replace(CAMERA, fov=fov),)
    assert user.steps == 2


def test_a_wedge_turns_its_camera(user):
    user.open(cameras=(CAMERA,), areas=(FLOOR,))
    user.drag(1.2 + 0.3j, -1.5 + 6j)
    assert user.scene.cameras == (replace(CAMERA, heading=90),)


@pytest.mark.parametrize("sample", SAMPLES)
def test_labels_keep_off_targets_and_handles_and_the_legend_fits(user, sample):
    user.window.editor.files.open_sample_now(sample)
    user.wait()
    canvas, scene = user.canvas, user.document.visible.scene
    user.document.select([scene.cameras[0].id])
    canvas.repaint()
    labels = canvas._captions._labels
    assert {target.id for target in scene.targets} <= labels.keys()
    for id_, label in labels.items():
        assert not any(map(label.rect.intersects, canvas.tool.handle_rects()))
        box = canvas.viewport.to_box(label.rect)
        assert not any(t.shape.meets(box, only_outline=t.id == id_) for t in scene.targets)
    picture = canvas.grab()
    with QPainter(picture) as painter:
        font = painter.font()
        font.setPixelSize(11)
        painter.setFont(font)
        frames = [
            frame_for(painter, canvas.viewport, user.document.visible, look, APPEARANCES)
            for look in (canvas.look, dataclasses.replace(canvas.look, legend_rows=9))
        ]
        assert len(legend_sprites(frames[0])) == len(legend_sprites(frames[1]))
    keys = {swatch.label for _, swatches in legend_keys(frames[0]) for swatch in swatches}
    assert ("fragment" in keys) == any(target.fragments for target in scene.targets)


def test_the_probe_keeps_off_the_target_that_it_explains(user, monkeypatch):
    user.open(
        cameras=(CAMERA,), targets=(replace(BOX, position=(14, 4), outline=Rectangle((8, 8))),)
    )
    cards, place = [], probe._place_card
    monkeypatch.setattr(probe, "_place_card", lambda *a: cards.append(place(*a)) or cards[-1])
    user.move(12 + 8j)
    user.canvas.repaint()
    assert not cards[-1].intersects(user.canvas.viewport.to_rect(user.scene.targets[0].box))


def test_a_name_from_right_to_left_keeps_its_place_in_a_label(qapp):
    def ink_at_the_end(name):
        scene = Scene(
            obstacles=(
                obstacle := Obstacle(id="o", name=name, outline=Rectangle((9, 9)), height=1.25),
            )
        )
        image = QImage(200, 40, QImage.Format_RGB32)
        image.fill(0xFFFFFF)
        with QPainter(image) as painter:
            frame = frame_for(painter, Viewport(200, 40), evaluate(scene), Look(), APPEARANCES)
            label = label_at(frame, obstacle, QPointF(100, 20))
            painter.translate(190 - label.rect.right(), 0)
            label.draw(frame)
        columns = np.array(image.constBits()).reshape(40, 200, 4)[..., 0] < 128
        return columns.sum(axis=0)[150:]

    # Both end in the same height, which would come first if the label were reordered.
    assert np.corrcoef(ink_at_the_end("מחסן"), ink_at_the_end("Store"))[0, 1] > 0.5
