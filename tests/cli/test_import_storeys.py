"""`viewfield import --storeys`."""

import pytest
from PIL import Image

from viewfield.cli.main import main
from viewfield.model import load


@pytest.fixture(autouse=True)
def plans(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    page = Image.new("L", (60, 40), "white")
    page.save("a.png")
    page.save("b.png")
    page.save("set.tif", save_all=True, append_images=[page, page])


def plans_by_storey():
    scene = load("site.json")
    names = {storey.id: storey.name for storey in scene.storeys}
    return [(names[plan.storey], plan.name) for plan in scene.underlays]


def test_each_file_goes_on_its_storey_and_more_can_join_it():
    assert main(["import", "a.png", "b.png", "--storeys", "Ground, First", "-o", "site.json"]) == 0
    assert main(["import", "site.json", "a.png", "--storeys", "first", "-o", "site.json"]) == 0
    assert plans_by_storey() == [("Ground", "a"), ("First", "b"), ("First", "a")]


def test_the_pages_of_one_file_go_on_a_storey_each():
    assert main(["import", "set.tif", "--page", "2", "--storeys", "G,1", "-o", "site.json"]) == 0
    assert plans_by_storey() == [("G", "set, page 2"), ("1", "set, page 3")]


def test_too_many_names_are_refused(capsys):
    assert main(["import", "a.png", "b.png", "--storeys", "G,1,2", "-o", "site.json"]) == 2
    assert "3 names for 2 files" in capsys.readouterr().err
