"""Diagrams of the measures. Their figures come from `evaluate`, so they cannot drift from it."""

import io

import numpy as np
import shapely
from matplotlib import patches, rcParams
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from PIL import Image

from docs.make_pictures.images import picture
from viewfield import model
from viewfield.gui.canvas.layers.floor import level_swatches
from viewfield.gui.theme import LIGHT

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
    figure, axes = diagram(3, (9, 3.7))
    for ax, segments in zip(axes, (6, 18, 72), strict=True):
        scene = drum_scene(segments)
        result = model.evaluate(scene)
        drum = result.targets["drum"]
        draw_cameras(ax, scene, result)
        colours = [LIGHT.count_ramp[1] if count else LIGHT.unseen for count in drum.nu]
        draw_circle(ax, scene.targets[0], colours, 5, gap=segments / 250)
        seen = np.count_nonzero(drum.nu)
        ax.text(0, 0, f"A-EOV\n{drum.a_eov:.1%}", ha="center", va="center")
        ax.set_title(f"{seen} of {segments} segments", y=-0.1)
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
        # The body covers the fields of view, which would seem to reach its far side.
        ax.add_patch(
            patches.Circle(target.position, target.outline.radius, color="white", zorder=2)
        )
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
    colours = (
        LIGHT.bare_floor,
        *(s.colour.name() for s in level_swatches(scene.settings.quality, LIGHT)[::-1]),
    )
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
    draw_blocks(ax, area, ("white", *LIGHT.quality_ramp[::-1]))
    ax.plot(0, 0, "o", color=LIGHT.sight, markersize=8, clip_on=False)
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
        f"judged at {settings.view_height:g} m along a strip {strip.outline.size[1]:g} m wide"
    )
    return rendered(figure)
