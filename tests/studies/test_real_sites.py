"""Generators and sweeps among devices, fisheyes, private areas, openings and raised bodies."""

import math

import pytest

from viewfield.model import (
    Area,
    Camera,
    Fisheye,
    Obstacle,
    Opening,
    Rectangle,
    Scene,
    SceneError,
    Sector,
    Sweep,
    lay_grid,
    replace,
    scatter,
    sweep,
)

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
