import ezdwg
import pytest

from tests.importing.test_dxf import scene_of, walls
from viewfield.model import SceneError
from viewfield.model.importing.dxf import read_dxf


def write_dwg(path, width=10_000):
    """A room of 10 × 6 m inside a block that is turned and moved."""
    doc = ezdwg.new()
    doc.header["insunits"] = 4
    block = doc.blocks.new("plan", base_point=(1000, 0, 0))
    corners = [(1000, 0), (1000 + width, 0), (1000 + width, 6000), (1000, 6000)]
    block.add_lwpolyline(corners, closed=True)
    block.add_text("Store", insert=(3000, 3000, 0), height=200)
    doc.modelspace().add_blockref("plan", (20_000, 0, 0), rotation=90)
    doc.save(str(path))
    return path


def test_a_dwg_has_its_unit_its_blocks_in_place_and_its_names(tmp_path):
    drawing = read_dxf(write_dwg(tmp_path / "a.dwg"))
    assert drawing.unit == 0.001
    scene = scene_of(drawing)
    assert walls(scene).bounds == pytest.approx((14, 0, 20, 10))
    [plan] = scene.underlays
    assert [(each.text, plan.place_of(each)) for each in plan.labels] == [
        ("Store", pytest.approx(17 + 2j))
    ]


def test_a_dwg_that_is_saved_again_is_read_afresh(tmp_path):
    for width in (10_000, 12_000):
        assert read_dxf(write_dwg(tmp_path / "a.dwg", width)).box.height == pytest.approx(width)


@pytest.mark.parametrize("share", [0.1, 0.5, 0.8])
def test_a_dwg_that_is_cut_short_is_refused(tmp_path, share):
    path = write_dwg(tmp_path / "a.dwg")
    data = path.read_bytes()
    path.write_bytes(data[: int(len(data) * share)])
    with pytest.raises(SceneError, match="Save it as DXF"):
        read_dxf(path)


def test_a_line_that_the_library_drops_refuses_the_whole(tmp_path, monkeypatch):
    path, query = write_dwg(tmp_path / "a.dwg"), ezdwg.Layout.query
    monkeypatch.setattr(
        ezdwg.Layout, "query", lambda *a: (e for e in query(*a) if e.dxftype != "LWPOLYLINE")
    )
    with pytest.raises(SceneError, match=r"1 LWPOLYLINE object would be missing.*Save it as DXF"):
        read_dxf(path)
