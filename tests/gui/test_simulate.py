from PySide6.QtGui import QColor

from viewfield.gui.features.simulate.player import Player
from viewfield.model import Circle, Entrance, Flow, Obstacle, Simulation, replace
from viewfield.model.formats.samples import load_sample


def short_sample():
    return replace(load_sample("active-cameras"), simulation=Simulation(duration=20))


def test_flows_are_dragged_and_go_with_their_entrance(user):
    user.tool("D")
    user.click(0)
    user.drag(0, 10)
    user.drag(10, 0)
    first, second = user.scene.entrances
    assert (first.flows, second.flows) == ((Flow(to=second.id),), (Flow(to=first.id),))
    assert user.steps == 3
    user.keys("Escape", "Delete")
    assert user.scene.entrances == (replace(first, flows=()),)


def test_playing_swings_the_cameras_and_leaves_the_scene_alone(user):
    user.open(scene := short_sample())
    user.wait()
    user.window.editor.playback.seek(12)
    shown = user.document.stand_in
    assert shown.result.scene.cameras != scene.cameras
    assert f"{shown.crowd.detected} detected" in shown.caption
    assert (user.scene, user.document.modified) == (scene, False)
    user.keys("Ctrl+G")
    user.choose("Cameras follow", "Fixed")
    user.wait()
    assert user.document.stand_in.result.scene.cameras == scene.cameras
    user.canvas.setFocus()
    user.keys("Home")
    assert user.document.stand_in is None


def test_an_entrance_inside_a_solid_is_named_and_shown(user):
    buried = Entrance(id="a", name="Side door", position=(0, 0.025), flows=(Flow(to="b"),))
    ends = buried, Entrance(id="b", position=(20, 0.025))
    user.open(entrances=ends, obstacles=(Obstacle(id="o", outline=Circle(2)),))
    user.wait()
    assert "Side door" in user.notice
    along = [QColor(user.colour_at(10 + n / 10)) for n in range(10)]
    assert any(colour.red() > 2 * colour.green() for colour in along)


def test_the_best_fixed_aim_is_one_undo_step(user):
    user.open(scene := short_sample())
    user.keys("Ctrl+G")
    user.wait()
    user.push("Apply the best fixed aim")
    user.wait()
    assert user.steps == 1
    assert user.scene.cameras != scene.cameras


def test_comparing_plots_every_policy(user):
    user.open(short_sample())
    user.keys("Ctrl+G")
    page = user.window.drawer.pages["simulate"]
    page.setCurrentIndex(1)
    user.type("Runs", "2")
    user.push("Run")
    user.wait()
    [name] = page.currentWidget().result.charts
    assert len(user.find(name).chart.x_names) == 5


def test_a_cancelled_run_does_not_claim_to_be_running(user):
    user.keys("Ctrl+G")
    task = user.window.findChild(Player).simulation.task
    words = user.window.drawer.pages["simulate"].widget(0).status
    task.progressed.connect(task.cancel)
    user.open(short_sample())
    user.wait()
    assert words.text().startswith("Stopped")


def test_locking_a_camera_in_mid_swing_keeps_its_own_aim(user):
    user.open(scene := short_sample())
    user.wait()
    user.window.editor.playback.seek(12)
    user.keys("Ctrl+A", "L")
    assert user.scene.cameras == tuple(replace(camera, locked=True) for camera in scene.cameras)
