"""Each limit lets its own number through, and refuses more before allocating for it."""

import json
import tracemalloc
from contextlib import contextmanager

import pytest

from tests.formats.documents import document
from viewfield.model import Line, Obstacle, Scene, SceneError, load, save
from viewfield.model.formats import files
from viewfield.model.formats.scene_file import loads
from viewfield.model.scene.rules import check_scene


@contextmanager
def refused_cheaply(message, megabytes=1):
    tracemalloc.start()
    try:
        with pytest.raises(SceneError, match=message):
            yield
        assert tracemalloc.get_traced_memory()[1] < megabytes * 2**20
    finally:
        tracemalloc.stop()


def cameras(count):
    fov = {"shape": "sector", "angle": 90, "range": 9}
    made = [{"id": f"c{n}", "position": [n, 0], "fov": fov} for n in range(count)]
    return json.dumps(document(cameras=made))


def target(segments):
    outline = {"shape": "circle", "radius": 1}
    return json.dumps(document(targets=[{"id": "t", "outline": outline, "segments": segments}]))


def areas(*sizes):
    made = [
        {"id": f"a{n}", "outline": {"shape": "rectangle", "size": size}, "block": [1, 1]}
        for n, size in enumerate(sizes)
    ]
    return json.dumps(document(areas=made))


def wall(edges):
    points = (((0.0, 0.0), (1.0, 0.0)) * edges)[: edges + 1]
    return Scene(obstacles=(Obstacle(id="w", outline=Line(points)),))


def test_cameras():
    assert len(loads(cameras(5000)).cameras) == 5000
    with pytest.raises(SceneError, match="5,001 cameras, but the limit is 5,000"):
        loads(cameras(5001))


def test_edges():
    check_scene(wall(500_000))
    scene = wall(500_001)
    with refused_cheaply("500,001 edges, but the limit is 500,000"):
        check_scene(scene)


@pytest.mark.parametrize("segments", [100_001, 10**15])
def test_segments(segments):
    assert loads(target(100_000)).targets[0].segments == 100_000
    with refused_cheaply(f'target "t": segments: {segments:,}, but the limit is 100,000'):
        loads(target(segments))


@pytest.mark.parametrize("sizes", [[(5000, 5001)], [(1e7, 1e7)], [(5000, 5000), (1, 1)]])
def test_blocks(sizes):
    assert loads(areas((5000, 5000))).areas
    with refused_cheaply(r'area "a\d": block: .* the limit is 25,000,000; use larger blocks'):
        loads(areas(*sizes))


def test_file_size(tmp_path):
    with (tmp_path / "big.json").open("wb") as file:
        file.truncate(256 * 2**20 + 1)
    with refused_cheaply(r"big\.json: the file is 257 MB, but the limit is 256 MB"):
        load(tmp_path / "big.json")


def test_a_file_too_large_to_open_is_not_written(tmp_path, monkeypatch):
    monkeypatch.setattr(files, "MAX_FILE_BYTES", 1000)
    with pytest.raises(SceneError, match="the limit is"):
        save(Scene(description="x" * 1000), tmp_path / "big.json")
    assert not any(tmp_path.iterdir())
