"""Screenshots of a plan being imported: an office, as a scan and as a DXF drawing."""

from contextlib import contextmanager

import ezdxf
import numpy as np
from PIL import Image, ImageDraw, ImageQt

from docs.make_pictures.exports import command
from docs.make_pictures.images import framed, picture
from docs.make_pictures.photographer import editor
from viewfield.gui.features.importing.drawing_dialog import DrawingDialog
from viewfield.gui.theme import LIGHT
from viewfield.model.importing.dxf import read_dxf

# The office is our own, and its lengths are in metres.
OFFICE_SIZE = (20, 12)
OFFICE_WALLS = [
    [(1, 5), (1, 1), (19, 1), (19, 11), (1, 11), (1, 6)],
    [(1, 7), (5, 7)], [(6, 7), (11, 7)], [(12, 7), (17, 7)], [(18, 7), (19, 7)],
    [(1, 4.5), (8, 4.5)], [(9, 4.5), (13, 4.5)], [(14, 4.5), (19, 4.5)],
    [(7, 7), (7, 11)], [(13, 7), (13, 11)], [(11, 1), (11, 4.5)],
]  # fmt: skip
# Each door's hinge, and the headings of its leaf when shut and when open.
OFFICE_DOORS = [
    (1 + 5j, 90, 0), (5 + 7j, 0, 90), (11 + 7j, 0, 90), (17 + 7j, 0, 90),
    (8 + 4.5j, 0, -90), (13 + 4.5j, 0, -90),
]  # fmt: skip
OFFICE_DESKS = [(2.5, 9), (8.5, 9), (14.5, 9), (3, 2.2), (5.5, 2.2), (16, 2.2)]


def desk_outline(x, y):
    return [(x, y), (x + 1.6, y), (x + 1.6, y + 0.8), (x, y + 0.8), (x, y)]


def swing(hinge, shut, opened):
    """The points of a door's arc and leaf."""
    points = [*(hinge + np.exp(1j * np.radians(np.linspace(shut, opened, 16)))), hinge]
    return [(point.real, point.imag) for point in points]


def scan_office(path, pixels_per_metre=60):
    width, height = OFFICE_SIZE
    scan = Image.new("L", (width * pixels_per_metre, height * pixels_per_metre), "white")
    thin = [swing(*door) for door in OFFICE_DOORS] + [desk_outline(*at) for at in OFFICE_DESKS]
    for lines, weight in ((OFFICE_WALLS, 11), (thin, 2)):
        for line in lines:
            spots = [(x * pixels_per_metre, (height - y) * pixels_per_metre) for x, y in line]
            ImageDraw.Draw(scan).line(spots, "black", weight, joint="curve")
    scan.save(path)


@contextmanager
def scanned_office(scratch):
    """An editor that proposes the walls of the office's scan."""
    scan_office(scratch / "office.png")
    width = OFFICE_SIZE[0]
    command("import", scratch / "office.png", "--width", width, "-o", scratch / "office.json")
    with editor(scratch, size=(1140, 600)) as user:
        user.window.editor.files.open(scratch / "office.json")
        user.rest()
        user.run("plan.find_walls")
        yield user


@picture
def found_walls(scratch):
    with scanned_office(scratch) as user:
        return user.shoot(user.canvas)


@picture
def rooms(scratch):
    with scanned_office(scratch) as user:
        user.push("Add walls")
        corner = user.scene.underlays[0].box
        origin = complex(corner.left, corner.bottom)
        user.tool("A")
        user.rest()
        user.choose("Job of new areas", "Observe people")
        for room in (10 + 5.7j, 7.5 + 2j):
            user.move(origin + room)
            user.rest()
            user.click(origin + room)
        user.tool("C")
        user.click(origin + 18.9 + 5.7j)
        user.move(origin + 1.15 + 1.15j)
        return user.shoot(user.canvas)


@picture
def drawing_import(scratch):
    drawing = ezdxf.new(units=ezdxf.units.M)
    space = drawing.modelspace()
    for wall in OFFICE_WALLS:
        space.add_lwpolyline(wall, dxfattribs={"layer": "A-WALL"})
    for hinge, shut, opened in OFFICE_DOORS:
        layer = {"layer": "A-DOOR"}
        space.add_arc((hinge.real, hinge.imag), 1, *sorted((shut, opened)), dxfattribs=layer)
        space.add_line(*swing(hinge, shut, opened)[-2:], dxfattribs=layer)
    for at in OFFICE_DESKS:
        space.add_lwpolyline(desk_outline(*at), dxfattribs={"layer": "A-FURN"})
    drawing.saveas(scratch / "office.dxf")
    with editor(scratch) as user:
        dialog = DrawingDialog(user.window, read_dxf(scratch / "office.dxf"), LIGHT)
        dialog.resize(940, 420)
        dialog.show()
        user.rest()
        shot = framed(ImageQt.fromqpixmap(dialog.grab()))
        dialog.reject()
        return shot
