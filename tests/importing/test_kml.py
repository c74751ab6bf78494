import zipfile

import pytest

from tests.importing.test_dxf import scene_of
from viewfield.model import Scene, SceneError
from viewfield.model.importing.geojson import read_geojson

RING = "<outerBoundaryIs><LinearRing><coordinates>0,0,12 0.001, 0, 12 0.001,0.001,12 0,0,12</coordinates></LinearRing></outerBoundaryIs>"  # noqa: E501
KML = f"""<?xml version="1.0" encoding="UTF-8"?>
<kml xmlns="http://www.opengis.net/kml/2.2"><Folder>
<Placemark><name>Dépôt</name><MultiGeometry><Polygon><extrude>1</extrude>
<altitudeMode>relativeToGround</altitudeMode>{RING}</Polygon></MultiGeometry></Placemark>
<Placemark><name>Boundary</name><Polygon>{RING}</Polygon></Placemark>
<Placemark><name>Cam 1</name><ExtendedData><Data name="bearing"><value>90</value></Data>
</ExtendedData><Point><coordinates>0,0.001</coordinates></Point></Placemark>
<Placemark><name>Campus</name><Point><coordinates>0,0.002</coordinates></Point></Placemark>
<Placemark><Point><coordinates>here</coordinates></Point></Placemark>
<NetworkLink/><GroundOverlay/></Folder></kml>"""


@pytest.mark.parametrize("name", ["a.kml", "a.KMZ"])
def test_buildings_and_cameras_are_read_and_the_rest_is_named(tmp_path, name):
    path = tmp_path / name
    path.write_text(KML, "utf-16")
    if name.endswith("KMZ"):
        with zipfile.ZipFile(path, "w") as archive:
            archive.writestr("doc.kml", KML)
    drawing = read_geojson(path, Scene())
    scene = scene_of(drawing)
    [building], [camera] = scene.obstacles, scene.cameras
    assert (building.name, building.height) == ("Dépôt", 12)
    assert building.shape.box.width == pytest.approx(111.32, abs=0.01)
    assert (camera.name, camera.heading) == ("Cam 1", 0)
    assert "Left out 1 linked file, 1 picture." in drawing.notes
    assert "Skipped 1 feature with missing or damaged geometry." in drawing.notes


@pytest.mark.parametrize(
    "data, words",
    [
        (b"", "empty"),
        (KML.encode()[:400], "not a whole KML"),
        (b"<html/>", "not a KML"),
        (b"PK\3\4", "damaged"),
        (b"<kml><NetworkLink/></kml>", "1 linked file"),
        (b'<!DOCTYPE kml [<!ENTITY a "b">]><kml/>', "entities"),
    ],
)
def test_other_files_are_refused(tmp_path, data, words):
    (tmp_path / "a.kml").write_bytes(data)
    with pytest.raises(SceneError, match=words):
        read_geojson(tmp_path / "a.kml", Scene())


def test_an_archive_has_the_size_limit_once_unpacked(tmp_path, monkeypatch):
    with zipfile.ZipFile(tmp_path / "a.kmz", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.kml", KML + " " * 10_000)
    monkeypatch.setattr("viewfield.model.formats.files.MAX_FILE_BYTES", 5000)
    with pytest.raises(SceneError, match="limit"):
        read_geojson(tmp_path / "a.kmz", Scene())
