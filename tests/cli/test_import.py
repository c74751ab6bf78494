import ezdxf
import pytest
from PIL import Image

from viewfield.cli.main import main
from viewfield.model import load


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    plan = ezdxf.new()
    for layer, y in (("Shell", 0), ("Furniture", 2000)):
        plan.modelspace().add_line((0, y), (12000, y), dxfattribs={"layer": layer})
    plan.saveas("plan.dxf")
    (tmp_path / "cameras.csv").write_text("name,x,y,bearing,angle,range\nDoor,1,2,0,60,12\n")
    Image.new("L", (40, 20)).save("scan.png")
    return tmp_path


def test_several_files_make_one_scene(folder):
    options = ["--wall-layers", "Shell", "--units", "mm", "--width", "8", "-o", "out.json"]
    assert main(["import", "plan.dxf", "cameras.csv", "scan.png", *options]) == 0
    scene = load("out.json")
    assert [wall.shape.box for wall in scene.obstacles] == [(0, 0, 12, 0)]
    assert scene.cameras[0].heading == 90
    assert scene.underlays[-1].outline.size == (8, 4)
    assert main(["import", "out.json", "cameras.csv", "-o", "out.json"]) == 0
    assert len(load("out.json").cameras) == 2


def test_an_unknown_layer_is_named_and_nothing_is_written(folder, capsys):
    assert main(["import", "plan.dxf", "--wall-layers", "Shel", "-o", "out.json"]) == 2
    assert "Furniture" in capsys.readouterr().err
    assert not (folder / "out.json").exists()


@pytest.mark.parametrize(("file", "ignored"), [("cameras.csv", True), ("plan.dxf", False)])
def test_an_option_that_no_file_heeds_is_pointed_out(folder, capsys, file, ignored):
    assert main(["import", file, "--units", "mm", "-o", "out.json"]) == 0
    assert ("--units is ignored" in capsys.readouterr().err) == ignored
