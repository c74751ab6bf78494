"""Replace plan and Compare with…, from the menu."""

import pypdfium2
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from tests.gui.scenes import CAMERA, FLOOR
from tests.importing.test_revising import B, assert_walls, drawn, first_design
from viewfield.gui.features.importing.drawing_dialog import DrawingDialog
from viewfield.model import Scene, Sector, replace, save


def test_a_plan_is_replaced_in_one_step_and_what_is_adrift_is_listed(user, tmp_path, monkeypatch):
    def confirm(dialog):
        dialog.show()
        user.push("Replace", dialog)
        return dialog.result()

    monkeypatch.setattr(DrawingDialog, "exec", confirm)
    user.open(first := first_design(tmp_path))
    user.answering(drawn(tmp_path / "b.dxf", B, shift=40))
    user.menu("Replace plan…")
    user.wait()
    user.wait()
    assert_walls(user.scene, B)
    assert user.steps == 1 and {wall.height for wall in user.scene.obstacles} == {2.8}
    rows = user.find("Adrift")
    QTest.mouseClick(rows.viewport(), Qt.LeftButton, pos=rows.visualItemRect(rows.item(1)).center())
    assert user.document.selection == ("a",)
    user.push("Keep")
    assert user.document.selection == ("c", "a")
    user.document.undo()
    assert user.scene == first


def test_the_comparison_is_one_page_however_much_has_changed(user, tmp_path):
    # Each sees a disc of 52 blocks, which is 13 m², and no two overlap.
    def camera(number, x, y):
        return replace(CAMERA, id=f"c{number}", position=(x, y), fov=Sector(360, 2), price=100)

    old = (camera(1, 3, 0), camera(2, 9, 0), camera(3, 15, 0))
    save(Scene(cameras=old, areas=(FLOOR,)), tmp_path / "first.json")
    added = [camera(n + 4, 3 + 4 * (n % 7), 6 + 5 * (n // 7)) for n in range(14)]
    user.open(cameras=(old[0], camera(2, 21, 0), *added), areas=(replace(FLOOR, id="redrawn"),))
    user.answering(tmp_path / "first.json", tmp_path / "changes.pdf")
    user.menu("Compare with…")
    user.wait()
    (page,) = pypdfium2.PdfDocument(tmp_path / "changes.pdf")
    text = " ".join(page.get_textpage().get_text_range().split())
    for words in ("since “first”", "removed 14 1 1", "195.0 m² 26.0 m² +1,300", "A c4", "4 more"):
        assert words in text
