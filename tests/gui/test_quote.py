"""The Quote page, through the keyboard and the mouse."""

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from viewfield.model import Alternative, Camera, Scene, Switch, Triangle, replace
from viewfield.model.units import Units

DOME = Camera(id="a", position=(19, 0), fov=Triangle(60, 9), model="Dome", switch="s")
SITE = Scene(
    cameras=(DOME, replace(DOME, id="b")),
    switches=(Switch(id="s", position=(0, 0), model="Rack", price=50),),
    layout="Now",
    alternatives=(Alternative(name="Now"), Alternative(name="Other", cameras=(DOME,))),
)


def open_page(user, scene=SITE, tab=0):
    user.open(scene)
    user.menu("Quote")
    user.window.drawer.pages["quote"].setCurrentIndex(tab)


def test_prices_rates_and_the_total(user):
    open_page(user)
    assert user.find("Total").text() == "Total 50.00 + 3 unpriced"
    user.type("Currency", "£")
    user.type("Price of Dome", "£1.234,50")
    assert user.scene.alternatives[1].cameras[0].price == 1234.5
    user.type("Price of Network cable", "0,5")
    user.type("Price of Disk, 8 TB", "0")
    user.type("Margin", "10%")
    user.type("Tax", "20")
    assert (user.find("Total").text(), user.steps) == ("Total £3,355.44", 6)
    for _ in range(3):
        user.keys("Ctrl+Z")
    assert user.find("Total").text() == "Total £2,542.00 + 1 unpriced"


@pytest.mark.parametrize(("typed", "cause"), [("-5", "cannot be negative"), ("lots", "a number")])
def test_a_bad_price_is_refused_in_place(user, typed, cause):
    open_page(user)
    usual_note = user.find("Note").text()
    user.type("Price of Rack", typed)
    assert user.find("Price of Rack").property("fault") and cause in user.find("Note").text()
    assert (user.scene, user.steps) == (SITE, 0)
    user.type("Price of Rack", "")
    assert (user.scene.switches[0].price, user.find("Note").text()) == (None, usual_note)


def test_own_lines_in_feet(user):
    open_page(user, replace(SITE, units=Units(lengths="ft")))
    user.push("Add a line")
    QTest.keyClicks(QApplication.focusWidget(), "<b>Duct")
    QTest.keyClick(QApplication.focusWidget(), Qt.Key_Return)
    user.type("Price of <b>Duct", "2")
    user.choose("Basis of line 1", "each foot")
    # Two runs of 20 m and 15% more are 151 ft.
    assert (user.find("Total").text(), user.steps) == ("Total 352.00 + 3 unpriced", 4)
    user.push("Add a line")
    user.type("Price of Line 1", "10")
    user.choose("Basis of line 2", "each camera")
    user.type("Count of line 2", "1.5")
    user.push("Remove line 1")
    assert user.find("Name of line 1").text() == "Line 1"
    assert (user.find("Total").text(), user.steps) == ("Total 80.00 + 3 unpriced", 9)


def test_recording_and_own_bitrates(user):
    open_page(user, tab=1)
    assert user.find("Storage").text().startswith("An estimated 4.1 Mbit/s, and 1.33 TB")
    user.type("Bitrate of a", "4,000")
    user.type("Bitrate of b", "6000 kbit/s")
    user.type("Days kept", "100")
    user.choose("RAID level", "RAID 6")
    expected = "10.0 Mbit/s, and 10.80 TB for 100 days: 4 disks of 8 TB in RAID 6."
    assert (user.find("Storage").text(), user.steps) == (expected, 4)
    user.type("Bitrate of a", "")
    assert user.scene.cameras[0].bitrate is None


def test_a_switch_is_added_and_connected_from_the_page(user):
    open_page(user, Scene(cameras=(replace(DOME, switch=None, watts=70),)), tab=2)
    assert "1 camera has no cable" in user.find("Cabling").text()
    user.push("Add a switch")
    user.click(5 + 15j)
    user.type("PoE budget", "90")
    user.push("Connect cameras", user.window.drawer)
    assert user.find("Cabling").text() == "No run is too long, and no switch is overloaded."
    user.document.put("Move", [replace(user.scene.cameras[0], position=(200, 0))])
    assert [id_ for id_, _ in user.find("Problems").table.rows] == ["a"]


def test_the_fitting_is_listed_and_priced(user):
    open_page(user)
    user.push("Recorder, mounts, labour")
    assert user.find("Total").text() == "Total 50.00 + 6 unpriced"
    user.type("Price of Pole", "300")
    user.type("Price of Labour, for each camera", "80")
    user.type("Price of Recorder, 4 channels, 1 disk bay", "200")
    assert user.find("Total").text() == "Total 710.00 + 3 unpriced"


def test_prices_are_typed_down_the_column(user):
    open_page(user)
    user.find("Price of Dome").setFocus()
    for price in ("100", "60", "1", "200"):
        QTest.keyClicks(QApplication.focusWidget(), price)
        user.keys("Down")
    assert (user.find("Total").text(), user.steps) == ("Total 506.00", 4)
