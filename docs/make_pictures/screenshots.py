"""Screenshots of the editor on its sample scenes."""

import numpy as np
from PIL import ImageQt
from PySide6.QtCore import QPoint, QRect, Qt, QTimer
from PySide6.QtWidgets import QApplication

from docs.make_pictures.images import framed, picture, save_animation
from docs.make_pictures.photographer import editor, run_events
from viewfield import model


def first_look_animation(scratch):
    """A camera is dragged round the statue, by real pointer events."""
    with editor(scratch, "first-look", (1230, 690)) as user:
        start, frames = 7 + 11.5j, []
        camera = model.replace(user.scene.cameras[0], position=(start.real, start.imag))
        user.document.put(
            "Look round", [model.replace(camera, fov=model.Sector(160, 10), heading=-90)]
        )
        user.document.put("Hide", [model.replace(user.scene.notes[0], hidden=True)])
        user.press(start)
        stops = [start, 9 + 14j, 14 + 15.2j, 19 + 14.4j, 20 + 11.5j]
        way = np.interp(np.linspace(0, 4, 30), range(5), stops)
        for point in [*way, *way[::-1]]:
            user.move(point, Qt.ControlModifier)
            run_events(30)
            part = QRect(
                user.window.editor.summary.mapTo(user.window, QPoint()), user.canvas.size()
            )
            frames.append(
                ImageQt.fromqpixmap(user.window.grab(part.adjusted(0, 0, 0, 67))).convert("RGB")
            )
        save_animation(frames, "first-look")


@picture
def first_minute(scratch):
    with editor(scratch, size=(1200, 640)) as user:
        user.run("file.blank")
        user.tool("T")
        user.click(11 + 13j, 17 + 14j, 15.5 + 10.5j, 19 + 7j, 12 + 6.5j, 11 + 13j)
        user.tool("A")
        user.drag(1 + 1j, 29 + 19j)
        user.tool("C")
        for start, end in ((3 + 15j, 17 + 9j), (4 + 3j, 17 + 11j), (26 + 4j, 13 + 10j)):
            user.drag(start, end)
        user.keys("Esc")
        user.move(-3 + 2j)
        return user.shoot()


def _open_blind_spot(user):
    """Switch off the warehouse's camera that sees behind the pallet stack."""
    [camera] = [camera for camera in user.scene.cameras if camera.id == "side-door"]
    user.document.put("Switch off", [model.replace(camera, enabled=False)])
    user.rest()


@picture
def probe(scratch):
    with editor(scratch, "warehouse", (1280, 700)) as user:
        _open_blind_spot(user)
        blind = [
            area.centres[(area.levels == -1).filled(False)] for area in user.result.areas.values()
        ]
        user.move(complex(*np.median(max(blind, key=len), axis=0)))
        return user.shoot()


@picture
def handles(scratch):
    with editor(scratch, "shop", (1100, 700)) as user:
        user.select("door")
        user.frame(2, -2.2, 11, 6)
        return user.shoot(user.canvas, user.window.inspector)


@picture
def faces(scratch):
    """The shop's door camera, hung too high for faces."""
    with editor(scratch, "shop", (1280, 540)) as user:
        door = next(camera for camera in user.scene.cameras if camera.id == "door")
        high = model.replace(door, height=4.1, fov=model.replace(door.fov, tilt=30))
        user.document.put("Raise the camera", [high])
        user.frame(5, -0.6, 13, 2.6)
        user.move(7.4 + 1.05j)
        return user.shoot(user.canvas)


@picture
def night(scratch):
    with editor(scratch, "house", (1240, 740)) as user:
        user.run("condition.night")
        return user.shoot(user.canvas)


@picture
def problems(scratch):
    """The hotel's stair camera, tilted too far down."""
    with editor(scratch, "hotel", (1366, 720)) as user:
        stair = next(camera for camera in user.scene.cameras if camera.label == "Stair foot")
        user.document.put("Tilt", [model.replace(stair, fov=stair.fov.aimed(stair.fov.tilt + 10))])
        user.rest()
        user.run("page.problems")
        user.frame(2, 6, 24, 15)
        return user.shoot(user.window.editor.summary, user.canvas, user.window.drawer)


@picture
def yard(scratch):
    with editor(scratch, "yard", (1240, 700)) as user:
        return user.shoot(user.window.editor.summary, user.canvas)


@picture
def storeys(scratch):
    with editor(scratch, "hotel", (1200, 560)) as user:
        user.run("storey.up")
        user.run("show.cables")
        return user.shoot(user.canvas)


@picture
def camera_models(scratch):
    shots = []

    def shoot_dialog():
        dialog = QApplication.activeModalWidget()
        shots.append(framed(ImageQt.fromqpixmap(dialog.grab())))
        dialog.reject()

    with editor(scratch, "shop") as user:
        QTimer.singleShot(1500, shoot_dialog)
        user.run("camera.models")
        return shots[0]


@picture
def face_and_plate(scratch):
    with editor(scratch, "house", (1200, 620)) as user:
        user.frame(2, 0, 24, 13)
        user.move(10 + 7j)
        user.run("camera.close_ups")
        # The probe's card would draw the eye from the panel.
        user.run("show.probe")
        return user.shoot(user.canvas)


@picture
def overview(scratch):
    with editor(scratch, "house", (1300, 760)) as user:
        user.run("overview.toggle")
        return user.shoot(user.canvas)


@picture
def camera_view(scratch):
    with editor(scratch, "house", (1300, 660)) as user:
        user.frame(0, -4, 38, 14)
        user.select("plate")
        user.run("camera.view")
        return user.shoot(user.canvas)


@picture
def quote(scratch):
    with editor(scratch, "shop", (1000, 400)) as user:
        user.run("page.quote")
        user.window.drawer.set_enlarged(True)
        page = user.shoot(user.window.drawer)
        return framed(page.crop((1, 1, page.width - 1, 310)))


@picture
def optimise(scratch):
    with editor(scratch, "warehouse", (1366, 880)) as user:
        _open_blind_spot(user)
        user.run("page.optimise")
        user.push("Run")
        user.rest()
        user.canvas.fit()
        return user.shoot(user.canvas, user.window.drawer)


@picture
def failures(scratch):
    with editor(scratch, "shop", (1280, 760)) as user:
        user.run("page.failures")
        return user.shoot(user.window.drawer)


@picture
def timeline(scratch):
    with editor(scratch, "car-at-a-gate", (1280, 760)) as user:
        user.run("page.timeline")
        return user.shoot(user.window.editor.transport, user.window.drawer)


@picture
def studies(scratch):
    with editor(scratch, "field", (1000, 480)) as user:
        user.run("page.studies")
        tabs = user.window.drawer.pages["studies"]
        tabs.setCurrentIndex([tabs.tabText(n) for n in range(tabs.count())].index("Sweep"))
        user.window.drawer.set_enlarged(True)
        user.rest()
        user.choose("Preset", "Availability, Fig. 6")
        user.push("Run")
        return user.shoot(user.window.drawer)


@picture
def active(scratch):
    with editor(scratch, "active-cameras", (1100, 620)) as user:
        return user.shoot(user.canvas)
