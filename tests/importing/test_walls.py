"""Finding walls in pictures whose true walls are known, because the tests draw them."""

from pathlib import Path

import numpy as np
import pytest
import shapely
from msgspec.structs import replace
from PIL import Image, ImageDraw, ImageFilter, ImageOps

from tests.importing.drawn_plans import SIZE, WALLS, draw_offices, draw_plan, underlay_of
from tools.wall_finder.plans import draw_plan as made_up_plan
from viewfield.cli.main import main
from viewfield.model import Scene, SceneError, load
from viewfield.model.importing.walls.network import classify
from viewfield.model.importing.walls.pieces import items_of
from viewfield.model.importing.walls.proposal import find_pieces, scale_doubt
from viewfield.model.progress import no_progress
from viewfield.model.reporting.report import build_report
from viewfield.model.scene.structure import structure_of

ROOT = Path(__file__).parents[2]
CENTRE = 7 + 5j


def found_in(underlay):
    items = items_of(find_pieces(underlay, no_progress), underlay)
    return Scene(
        obstacles=tuple(item for item in items if item.kind == "obstacle"),
        openings=tuple(item for item in items if item.kind == "opening"),
    )


def closed_rooms(scene):
    """The areas that are closed to within a nanometre, so that no sight passes at a joint."""
    standing = shapely.union_all([body.shape.geometry.buffer(1e-9) for body in structure_of(scene)])
    rooms = [shapely.Polygon(ring).area for ring in standing.interiors]
    return sorted(area for area in rooms if area > 1)


def check_plan(scene, degrees=0):
    def turned(point):
        return CENTRE + (point - CENTRE) * np.exp(1j * np.radians(degrees))

    truth = shapely.MultiLineString(
        [[(p.real, p.imag) for p in map(turned, w)] for w in [*WALLS, (7 + 4j, 7 + 5j)]]
    )
    found = shapely.union_all([wall.shape.geometry for wall in scene.obstacles])
    # One for each side of each room, of which they share one.
    assert len(scene.obstacles) == 7
    assert shapely.hausdorff_distance(truth, found, densify=0.05) < 0.12
    (door,) = scene.openings
    assert abs(door.point - turned(7 + 4.5j)) < 0.1
    assert door.outline.size[0] == pytest.approx(1, abs=0.1)
    assert closed_rooms(scene) == pytest.approx([30, 30], rel=0.04)
    return door


@pytest.mark.parametrize("hollow", [False, True])
@pytest.mark.parametrize("degrees", [0, 3.4, -31])
def test_walls_close_both_rooms_and_nothing_else_is_taken(hollow, degrees):
    picture = draw_plan(hollow).rotate(degrees, Image.BICUBIC, expand=True, fillcolor="white")
    size = picture.width / 60, picture.height / 60
    check_plan(found_in(underlay_of(picture, size, "JPEG", quality=40)), degrees)


@pytest.mark.parametrize(
    "picture",
    [
        lambda: draw_plan(pixels_per_metre=25),
        lambda: draw_plan(pixels_per_metre=150),
        lambda: ImageOps.colorize(draw_plan(), "white", "navy"),
        lambda: Image.fromarray((draw_plan() * np.linspace(0.55, 1, 840)).astype(np.uint8)),
    ],
    ids=["coarse", "fine", "blueprint", "shadow"],
)
def test_resolution_and_paper_do_not_matter(picture):
    check_plan(found_in(underlay_of(picture())))


@pytest.mark.parametrize("lean", [0, 1, -1])
def test_a_door_against_a_cross_wall_leaves_no_crack_in_that_wall(lean):
    corners = [(2, 2), (12, 2), (12, 8 + lean), (2, 8 - lean), (2, 2)]
    picture = Image.new("L", (840, 600), "white")
    for wall in (corners, [(7, 2), (7, 6.9)]):
        ImageDraw.Draw(picture).line([(60 * x, 600 - 60 * y) for x, y in wall], "black", 6)
    scene = found_in(underlay_of(picture))
    assert len(scene.openings) == 1
    assert closed_rooms(scene) == pytest.approx([30 - 2.5 * abs(lean), 30 + 2.5 * abs(lean)], 0.04)


def test_a_door_is_hung_as_drawn_on_a_turned_underlay():
    door = check_plan(found_in(replace(underlay_of(draw_plan()), rotation=90)), 90)
    hinge = door.shape.to_scene({"left": -0.5, "right": 0.5}[door.swing])
    assert abs(hinge - (8 + 5j)) < 0.1
    assert abs(door.shape.to_scene(1j) - (7.5 + 6j)) < 0.15
    assert not door.see_through


def test_a_gap_with_no_door_drawn_is_left_open():
    assert check_plan(found_in(underlay_of(draw_plan(swing=False)))).see_through


def test_an_svg_is_traced():
    lines = "".join(f"M{a.real} {10 - a.imag}L{b.real} {10 - b.imag}" for a, b in WALLS)
    svg = (
        '<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 14 10">'
        f'<path d="{lines}" stroke="black" stroke-width="0.2"/></svg>'
    )
    check_plan(found_in(replace(underlay_of(draw_plan()), image=svg.encode())))


def test_offices_get_their_doors_windows_and_columns():
    scene = found_in(underlay_of(draw_offices(), (20, 16)))
    doors, windows = ([o for o in scene.openings if o.is_door == door] for door in (True, False))
    columns = [obstacle for obstacle in scene.obstacles if obstacle.shape.solid]

    def places(items):
        return [item.point + 3 + 3j for item in sorted(items, key=lambda item: item.point.real)]

    assert places(doors) == pytest.approx([x + 10j for x in (3.45, 7.45, 11.45, 15.45)], abs=0.15)
    assert places(windows) == pytest.approx([x + 14j for x in (4, 8, 12, 16)], abs=0.15)
    assert places(columns) == pytest.approx([7 + 6j, 13 + 6j], abs=0.1)
    assert all(window.see_through for window in windows)


@pytest.mark.parametrize(
    ("scale", "doubted"), [(0.6, True), (0.9, False), (1.2, False), (1.7, True)]
)
def test_doors_of_an_odd_width_put_the_scale_in_doubt(scale, doubted):
    pieces = find_pieces(underlay_of(draw_offices(), (20 * scale, 16 * scale)), no_progress)
    assert ("Check the scale" in scale_doubt(pieces, Scene().units)) == doubted


def test_a_thick_outside_wall_is_put_at_its_inner_face():
    picture = Image.new("L", (840, 600), "white")
    ImageDraw.Draw(picture).rectangle((84, 84, 756, 516), outline="black", width=36)
    assert closed_rooms(found_in(underlay_of(picture))) == pytest.approx([10.2 * 6.2], rel=0.03)


@pytest.mark.parametrize("seed", range(4))
def test_the_shipped_network_reads_fresh_plans_from_the_generator(seed):
    grey, answer = made_up_plan(seed)
    seen = classify(1 - grey.astype(np.float32) / 255, no_progress).argmax(0)
    assert np.mean(seen == answer) > 0.9 and np.mean(seen[answer > 0] > 0) > 0.8


def test_a_plan_of_many_tiles_has_no_seams():
    picture = Image.new("L", (2400, 1200), "white")
    ImageDraw.Draw(picture).rectangle((76, 76, 2324, 1124), outline="black", width=8)
    scene = found_in(underlay_of(picture, (60, 30)))
    assert len(scene.obstacles) == 4 and not scene.openings
    assert closed_rooms(scene) == pytest.approx([56 * 26], rel=0.01)


def noise(blur=0):
    pixels = np.random.default_rng(1).integers(0, 256, (300, 420), np.uint8)
    return ImageOps.autocontrast(Image.fromarray(pixels).filter(ImageFilter.GaussianBlur(blur)))


@pytest.mark.parametrize(
    ("picture", "size", "cause"),
    [
        (lambda: Image.new("RGB", (140, 100), "white"), SIZE, "blank"),
        (lambda: Image.new("RGBA", (1, 1)), SIZE, "blank"),
        (lambda: draw_plan().crop((220, 20, 700, 90)), (4, 2), "nothing in it looks like one"),
        (noise, SIZE, "photograph"),
        (lambda: noise(8), SIZE, "photograph"),
        (draw_plan, (0.14, 0.1), "smaller than a room"),
        (draw_plan, (14_000, 10_000), "too large"),
    ],
)
def test_a_hopeless_picture_is_refused_with_the_reason(picture, size, cause):
    with pytest.raises(SceneError, match=f"No walls were found in plan: .*{cause}"):
        found_in(underlay_of(picture(), size))


def test_the_command_adds_them_and_needs_a_scale(tmp_path, capsys):
    picture, out = tmp_path / "plan.png", tmp_path / "out.json"
    draw_plan().save(picture)
    command = ["import", str(picture), "--find-walls", "-o", str(out)]
    assert main(command) != 0
    assert "--width" in capsys.readouterr().err and not out.exists()
    assert main([*command, "--width", "14"]) == 0
    check_plan(load(out))


@pytest.mark.parametrize("for_client", [False, True])
def test_the_report_says_that_found_walls_are_unchecked(for_client):
    scene = found_in(underlay_of(draw_plan()))
    if for_client:
        scene = replace(
            load(ROOT / "sample_scenes" / "shop.json"), obstacles=scene.obstacles, openings=()
        )
    checked = tuple(replace(wall, unchecked=False) for wall in scene.obstacles)
    assert repr(build_report(scene)).count("have not been checked") >= 2 - for_client
    assert "have not been checked" not in repr(build_report(replace(scene, obstacles=checked)))
