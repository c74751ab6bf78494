"""Remake the pictures of the manual and the README, by driving the editor and the model.

From the project's root, with the development extras installed and no need of a display:

    python -m docs.make_pictures [NAME ...]

Each function marked `@picture` writes docs/pictures/NAME.png. The figures in the diagrams are read
from `evaluate`, so they cannot drift from the program. Look at each picture before you commit it.
"""

import gc
import io
import os
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import ezdxf
import numpy as np
import pypdfium2
import shapely
from matplotlib import patches, rcParams
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from PIL import Image, ImageDraw, ImageOps, ImageQt
from PySide6.QtCore import QEventLoop, QPoint, QRect, QSettings, QTimer
from PySide6.QtWidgets import QApplication
from scipy.spatial import KDTree

from tests.gui.user import User
from viewfield import model
from viewfield.cli.main import main as viewfield_command
from viewfield.gui.app import application
from viewfield.gui.features.importing.drawing_dialog import DrawingDialog
from viewfield.gui.theme import LIGHT
from viewfield.gui.window import Window
from viewfield.model.geometry import Box
from viewfield.model.importing.dxf import read_dxf

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / "docs" / "pictures"
PICTURES = {}


def picture(make):
    """Register a function that takes a scratch folder and returns a PIL image."""
    PICTURES[make.__name__.replace("_", "-")] = make
    return make


def side_by_side(*images, gap=12):
    width = sum(image.width + gap for image in images) - gap
    row = Image.new("RGB", (width, max(image.height for image in images)), "white")
    left = 0
    for image in images:
        row.paste(image, (left, 0))
        left += image.width + gap
    return row


# The editor


def run_events(milliseconds):
    """Run a real event loop, which also removes the widgets that are waiting to be deleted."""
    loop = QEventLoop()
    QTimer.singleShot(milliseconds, loop.quit)
    loop.exec()


class Photographer(User):
    """The tests' user, who also waits without pytest and takes screenshots."""

    def __init__(self, window):
        super().__init__(window, qtbot=self)

    def waitUntil(self, done, timeout):
        deadline = time.monotonic() + timeout / 1000
        while not done():
            if time.monotonic() > deadline:
                raise TimeoutError("The editor is still busy.")
            run_events(10)

    def rest(self):
        """Wait for background work, and for the panels that follow it after a delay."""
        for _ in range(2):
            self.wait()
            run_events(300)

    def run(self, command):
        self.window.commands.trigger(command)
        self.rest()

    def frame(self, left, bottom, right, top):
        self.canvas.fit(Box(left, bottom, right, top))
        self.rest()

    def select(self, *ids):
        self.document.select(ids)
        self.rest()

    def shoot(self, *widgets):
        """The part of the window that holds these widgets, or all of it."""
        self.rest()
        part = QRect()
        for widget in widgets or [self.window]:
            part |= QRect(widget.mapTo(self.window, QPoint()), widget.size())
        return framed(ImageQt.fromqpixmap(self.window.grab(part)))


def framed(image):
    return ImageOps.expand(image.convert("RGB"), 1, LIGHT.line)


@contextmanager
def editor(scratch, sample=None, size=(1200, 640)):
    """A window with fresh settings, which shows a sample or a blank scene."""
    settings = QSettings(str(scratch / "settings.ini"), QSettings.Format.IniFormat)
    settings.setValue("theme", LIGHT.name)
    settings.setValue("lengths", "m")
    window = Window(settings)
    window.resize(*size)
    window.show()
    window.activateWindow()
    user = Photographer(window)
    if sample:
        window.editor.files.open_sample_now(sample)
    else:
        window.editor.files.new()
    user.rest()
    try:
        yield user
    finally:
        user.leave()


@picture
def shop(scratch):
    with editor(scratch, "shop", (1280, 700)) as user:
        user.select("door")
        user.move(8.7 + 6.5j)
        return user.shoot()


@picture
def probe(scratch):
    with editor(scratch, "warehouse", (1280, 700)) as user:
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
        user.move(4.2 + 4.5j)
        user.run("camera.close_ups")
        return user.shoot(user.canvas)


@picture
def overview(scratch):
    with editor(scratch, "house", (1200, 620)) as user:
        user.run("overview.toggle")
        user.run("zoom.in")
        return user.shoot(user.canvas)


@picture
def camera_view(scratch):
    with editor(scratch, "house", (1200, 600)) as user:
        user.frame(0, 0, 36, 13)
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


# An office of our own, in metres, which stands for a user's drawing and for a scan of it.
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


# Exports


def command(*arguments):
    if status := viewfield_command([str(argument) for argument in arguments]):
        sys.exit(status)


def export(sample, path, *options):
    command("export", ROOT / "sample_scenes" / f"{sample}.json", "-o", path, *options)


def pdf_page(path, number, width):
    with pypdfium2.PdfDocument(path) as document:
        page = document[number]
        return framed(page.render(scale=width / page.get_width()).to_pil())


@picture
def report(scratch):
    export("shop", scratch / "report.pdf", "--sections", "cover,quote,faces")
    return side_by_side(*(pdf_page(scratch / "report.pdf", number, 420) for number in range(3)))


@picture
def installation_drawing(scratch):
    export("shop", scratch / "drawing.pdf", "--drawing")
    return pdf_page(scratch / "drawing.pdf", 0, 1300)


def car_animation():
    export("car-at-a-gate", FOLDER / "car.gif", "--size", "760x400")


# The diagrams of the measures

COUNT_COLOURS = (LIGHT.unseen, "#a58bf5", "#250a5e")


def diagram(columns=1, size=(8, 3.4)):
    """A figure and its axes, which show metres to scale and have no frame."""
    rcParams.update({"font.size": 10.5, "axes.titlesize": 11, "text.color": LIGHT.text})
    figure = Figure(figsize=size, dpi=110, layout="constrained")
    axes = figure.subplots(1, columns, squeeze=False)[0]
    for ax in axes:
        ax.set_aspect("equal")
        ax.set_axis_off()
    return figure, axes


def rendered(figure):
    file = io.BytesIO()
    figure.savefig(file, format="png", bbox_inches="tight")
    return Image.open(file)


def add_legend(figure, colours, columns=None):
    """Put a swatch for each label in `colours` under the diagram."""
    swatches = [patches.Patch(color=colour, label=label) for label, colour in colours.items()]
    figure.legend(
        handles=swatches, loc="outside lower center", ncols=columns or len(colours), frameon=False
    )


def draw_cameras(ax, scene, result, fill=0.1):
    for camera in scene.cameras:
        for part in shapely.get_parts(result.cameras[camera.id].region):
            ax.fill(*part.exterior.xy, facecolor=(LIGHT.sight, fill), edgecolor=(LIGHT.sight, 0.6))
        ax.plot(*camera.position, "o", color=LIGHT.sight, markersize=8)


def draw_circle(ax, target, colours, width=5, gap=0.0):
    """Draw a round target's segments, each in its colour, with `gap` of each left out."""
    step = 2 * np.pi / len(colours)
    for number, colour in enumerate(colours):
        angles = (number + np.linspace(gap / 2, 1 - gap / 2, 12)) * step
        arc = complex(*target.position) + target.outline.radius * np.exp(1j * angles)
        ax.plot(arc.real, arc.imag, color=colour, linewidth=width, solid_capstyle="butt")


def drum_scene(segments):
    """A round target between two cameras."""
    view = model.Triangle(angle=46, range=7.2)
    return model.Scene(
        cameras=[
            model.Camera(id="a", position=(-5.6, 2.6), heading=-25, fov=view),
            model.Camera(id="b", position=(2, 5.8), heading=-109, fov=view),
        ],
        targets=[model.Target(id="drum", outline=model.Circle(2), segments=segments)],
    )


@picture
def nu(scratch):
    scene = drum_scene(16)
    result = model.evaluate(scene)
    counts = result.targets["drum"].nu
    figure, (ax,) = diagram(size=(6.5, 4))
    draw_cameras(ax, scene, result)
    draw_circle(ax, scene.targets[0], [COUNT_COLOURS[count] for count in counts], 7, gap=0.1)
    for number, count in enumerate(counts):
        at = 1.55 * np.exp(2j * np.pi * (number + 0.5) / len(counts))
        ax.text(at.real, at.imag, count, ha="center", va="center")
    ax.set_title("ν counts the cameras that see a segment from end to end")
    add_legend(figure, {f"ν = {count}": colour for count, colour in enumerate(COUNT_COLOURS)})
    return rendered(figure)


@picture
def a_eov(scratch):
    figure, axes = diagram(3, (8, 3.3))
    for ax, segments in zip(axes, (6, 18, 72), strict=True):
        scene = drum_scene(segments)
        result = model.evaluate(scene)
        drum = result.targets["drum"]
        draw_cameras(ax, scene, result)
        colours = [LIGHT.count_ramp[1] if count else LIGHT.unseen for count in drum.nu]
        draw_circle(ax, scene.targets[0], colours, 7, gap=segments / 250)
        ax.set(xlim=(-2.7, 2.7), ylim=(-2.4, 2.7))
        seen = np.count_nonzero(drum.nu)
        ax.text(
            0, 0, f"{seen} of {segments} segments\nA-EOV {drum.a_eov:.1%}", ha="center", va="center"
        )
    figure.suptitle(f"A-EOV counts whole segments, and nears the exact EOV of {drum.eov:.1%}")
    add_legend(figure, {"Seen whole (ν > 0)": LIGHT.count_ramp[1], "Not seen whole": LIGHT.unseen})
    return rendered(figure)


@picture
def etv(scratch):
    view = model.Triangle(angle=60, range=9)
    poses = [((-1, 6.5), -80), ((4.5, -5), 115), ((8, 6.5), -80)]
    scene = model.Scene(
        cameras=[
            model.Camera(id=f"c{number}", position=position, heading=heading, fov=view)
            for number, (position, heading) in enumerate(poses)
        ],
        targets=[
            model.Target(id=f"t{x}", position=(x, 0.8), outline=model.Circle(1.7), segments=360)
            for x in (0.5, 8.5, 14)
        ],
        settings=model.Settings(targets_occlude=False),
    )
    result = model.evaluate(scene)
    figure, (ax,) = diagram(size=(7, 4.2))
    draw_cameras(ax, scene, result)
    shares = []
    for target in scene.targets:
        seen = result.targets[target.id]
        draw_circle(ax, target, np.where(seen.nu > 0, LIGHT.count_ramp[1], LIGHT.unseen))
        shares.append(f"{seen.eov:.1%}")
        ax.text(*target.position, f"EOV\n{shares[-1]}", ha="center", va="center")
    ax.set_title(f"ETV = ({' + '.join(shares)}) / {len(shares)} = {result.etv:.1%}")
    add_legend(figure, {"Seen": LIGHT.count_ramp[1], "Unseen": LIGHT.unseen})
    return rendered(figure)


def draw_blocks(ax, area, colours, **style):
    """Colour an area's blocks: `colours` has one for unseen, then one for each level."""
    x, y = np.moveaxis(area.centres, -1, 0)
    ramp = ListedColormap(colours)
    ax.pcolormesh(x, y, area.levels, cmap=ramp, vmin=-1.5, vmax=len(colours) - 1.5, **style)


@picture
def aqm(scratch):
    scene = model.Scene(
        cameras=[model.Camera(id="c", position=(0, 0), fov=model.Triangle(angle=60, range=13.9))],
        areas=[
            model.Area(id="a", position=(7, 0), outline=model.Rectangle((14, 10)), block=(1, 1))
        ],
    )
    result = model.evaluate(scene)
    area = result.areas["a"]
    colours = (LIGHT.unseen_floor, "#5fb0cc", *LIGHT.quality_ramp[1::-1])
    figure, (ax, sums) = diagram(2, (8.4, 3.7))
    draw_blocks(ax, area, colours, edgecolor="white", linewidth=0.5)
    draw_cameras(ax, scene, result, fill=0)
    ax.set(xlim=(-0.4, 14), ylim=(-5, 5), title=f"{area.blocks} blocks of 1 m²")
    levels = scene.settings.quality.levels
    terms = (f"{n} × {level.weight:g}" for n, level in zip(area.level_blocks, levels, strict=True))
    weighted, covered = f"{area.aqm_abs:g}", f"{area.covered_area:g}"
    lines = [
        f"Coverage = {covered} / {area.blocks} = {area.coverage:.1%}",
        f"AQM_abs = {' + '.join(terms)} = {weighted} m²",
        f"AQM_rel = {weighted} / {covered} = {area.aqm_rel:.1%}",
        f"AQM = {weighted} / {area.blocks} = {area.aqm:.1%}",
    ]
    sums.text(0, 0.5, "\n\n".join(lines), va="center")
    labels = ["unseen", *(f"{level.name}, weight {level.weight:g}" for level in levels)]
    add_legend(figure, dict(zip(labels, colours, strict=True)))
    return rendered(figure)


@picture
def pixel_density(scratch):
    quality = model.load_sample("shop").settings.quality
    view = model.Frustum(angle=60, vertical_angle=36, tilt=18, range=75)
    camera = model.Camera(id="c", position=(0, 0), height=3, fov=view)
    strip = model.Area(
        id="a", position=(36, 0), outline=model.Rectangle((72, 14)), block=(0.05, 0.2)
    )
    settings = model.Settings(quality=quality, view_height=1.6)
    area = model.evaluate(model.Scene(cameras=[camera], areas=[strip], settings=settings)).areas[
        "a"
    ]
    figure, (ax,) = diagram(size=(8.4, 2.7))
    draw_blocks(ax, area, ("white", *LIGHT.long_quality_ramp[::-1]))
    ax.plot(0, 0, "o", color=LIGHT.sight, markersize=8)
    middle = len(area.levels) // 2
    for number, level in enumerate(quality.levels):
        along = area.centres[middle, area.levels[middle] == number, 0]
        if len(along) > 0 and along.max() < 70:
            end = along.max()
            label = f"{level.name}\n{level.min:g} px/m\nto {end:.1f} m"
            arrow = {"arrowstyle": "-", "color": LIGHT.muted, "shrinkB": 0}
            ax.annotate(label, (end, 0), (end, -8), ha="center", va="top", arrowprops=arrow, size=9)
    ax.set_title(
        f"A {view.angle:g}° camera, {camera.resolution[0]} pixels wide and {camera.height:g} m up, "
        f"judged at {settings.view_height:g} m"
    )
    return rendered(figure)


def save(image, name):
    """Write a PNG with a palette, which is about a third of the size.

    The commonest colours stay exact, because a quantiser alone would merge the palest levels.
    """
    image = image.convert("RGB")
    pixels = np.reshape(image, (-1, 3))
    colours, which, counts = np.unique(pixels, axis=0, return_inverse=True, return_counts=True)
    spread = image.quantize(160, Image.Quantize.MAXCOVERAGE, kmeans=2).getpalette()
    palette = np.vstack([colours[np.argsort(-counts)[:96]], np.reshape(spread, (-1, 3))])
    _, nearest = KDTree(palette).query(colours)
    small = Image.frombytes("P", image.size, nearest[which].astype(np.uint8).tobytes())
    small.putpalette(palette.astype(np.uint8).tobytes())
    small.save(FOLDER / f"{name}.png", optimize=True)


def main(names):
    known = [*PICTURES, "car"]
    if unknown := [name for name in names if name not in known]:
        sys.exit(f"No picture is called {', '.join(unknown)}. Choose from {', '.join(known)}.")
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    application()
    # Collecting Qt objects in the middle of an event can crash.
    gc.disable()
    for name in names or known:
        print(name, flush=True)
        if name == "car":
            car_animation()
            continue
        with tempfile.TemporaryDirectory() as scratch:
            save(PICTURES[name](Path(scratch)), name)


if __name__ == "__main__":
    main(sys.argv[1:])
