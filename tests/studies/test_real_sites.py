"""Generators and sweeps among devices, fisheyes, private areas, openings and raised bodies."""

import math

import pytest

from viewfield.model import (
    Alternative,
    Area,
    Camera,
    Circle,
    Fisheye,
    Obstacle,
    Opening,
    Rectangle,
    Scene,
    SceneError,
    Sector,
    Sweep,
    lay_grid,
    lay_rows,
    place,
    replace,
    scatter,
    sweep,
)
from viewfield.model.editing.cameras.devices import with_head_added

DOME = Camera(id="dome", position=(0, 0), fov=Fisheye(180, 4))
YARD = Area(id="yard", outline=Rectangle((10, 10)))
GARDEN = Area(
    id="garden", outline=Rectangle((20, 20)), position=(30, 0), private=True, masked=("dome",)
)
SITE = Scene(cameras=(DOME,), areas=(GARDEN, YARD))


def test_a_private_area_is_not_filled_by_default():
    assert lay_grid(SITE, DOME, 1, 1).cameras[1].position == (0, 0)
    with pytest.raises(SceneError, match="every area is private"):
        scatter(replace(SITE, areas=(GARDEN,)), DOME, 1)


def test_each_copy_of_a_device_is_a_device_of_its_own():
    left = replace(DOME, fov=Sector(90, 5), device="Mast", heading=10)
    scene = replace(SITE, cameras=(left, replace(left, id="right", heading=100)))
    copies = scatter(scene, left, 3).cameras[2:]
    assert len({camera.device for camera in copies} - {"", "Mast"}) == 3
    for first, second in zip(copies[:3], copies[3:], strict=True):
        assert (first.device, first.position) == (second.device, second.position)
        assert (second.heading - first.heading) % 360 == pytest.approx(90)
    assert {camera.device for camera in scatter(SITE, left, 3).cameras} == {""}


def test_copies_go_under_canopies_but_not_into_windows():
    canopy = Obstacle(id="canopy", outline=Rectangle((12, 12)), base=4)
    window = Opening(id="window", outline=Rectangle((1, 1)), sill=1)
    filled = lay_grid(replace(SITE, obstacles=(canopy,), openings=(window,)), DOME, 3, 3)
    assert len(filled.cameras[1:]) == 8
    assert (0, 0) not in [camera.position for camera in filled.cameras[1:]]


def test_a_sweep_of_fisheyes_on_a_site_with_masks():
    options = Sweep(parameter="angle", values=(90,), runs=1, area="yard", block=0.05, targets=0)
    options = replace(options, shape="fisheye", layout="grid", cameras=1)
    radius = DOME.height - SITE.settings.view_height
    assert sweep(options, SITE).mean("covered_area")[0, 0] == pytest.approx(
        math.pi * radius**2, rel=0.01
    )
    with pytest.raises(SceneError, match='"garden" is private'):
        sweep(replace(options, area="garden"), SITE)


@pytest.mark.parametrize(("height", "copies"), [(2, 9), (2.5, 9), (3, 8), (7, 9)])
def test_no_camera_goes_inside_a_crown(height, copies):
    crown = Obstacle(id="crown", outline=Circle(2), base=2.5, height=6)
    filled = lay_grid(replace(SITE, obstacles=(crown,)), replace(DOME, height=height), 3, 3)
    assert len(filled.cameras[1:]) == copies


@pytest.mark.parametrize(
    "fill",
    [
        lambda scene: lay_rows(scene, DOME, 1),
        lambda scene: place(scene, DOME, count=1, spacing=5).scene,
        lambda scene: with_head_added(scene, DOME),
    ],
)
def test_a_new_camera_does_not_inherit_the_mask_of_another_layouts(fill):
    masked = ("c1", "camera1")
    spare = Alternative(name="Other", cameras=tuple(replace(DOME, id=id_) for id_ in masked))
    areas = replace(GARDEN, masked=masked), YARD
    added = fill(replace(SITE, areas=areas, layout="This", alternatives=(spare,))).cameras[1:]
    assert added and not {camera.id for camera in added} & set(masked)
