from viewfield.model import Area, Rectangle, replace

YARD = Area(id="yard", outline=Rectangle((30, 10)), position=(15, 5))


def opened(user, title):
    user.menu("Studies")
    page = user.window.drawer.pages["studies"]
    page.setCurrentIndex([page.tabText(n) for n in range(page.count())].index(title))
    user.settle()
    return page.currentWidget()


def test_generating_is_one_selected_group_and_one_step(user):
    tab = opened(user, "Generate")
    assert "Area tool" in tab.status.text()
    assert not user.find("Add", tab).isEnabled()
    user.open(areas=(YARD,))
    for make, count in (("Cameras in two", 6), ("Cameras in a", 9), ("Targets", 10)):
        user.choose("Make", make, tab)
        user.push("Add", tab)
        user.wait()
        assert len(user.document.selected) == count
        assert len({item.group for item in user.document.selected}) == user.steps == 1
        user.document.history.undo()
        assert list(user.scene.items) == ["yard"]


def test_a_private_area_is_no_place_to_generate_in(user):
    garden = replace(YARD, id="garden", private=True)
    user.open(areas=(garden,))
    tab = opened(user, "Generate")
    assert "Area tool" in tab.status.text() and not user.find("Add", tab).isEnabled()
    user.document.put("Add", [YARD])
    assert tab.form.value.area == YARD.id and user.find("Add", tab).isEnabled()


def test_a_sweep_is_plotted_and_exported(user, tmp_path):
    user.open(areas=(YARD,))
    tab = opened(user, "Sweep")
    user.choose("Ground", "yard", tab)
    user.choose("Vary", "Cameras", tab)
    user.type("Values", "1:3:1", tab)
    user.type("Runs", "2", tab)
    user.push("Run", tab)
    user.wait()
    user.choose("Figure", "Coverage", tab)
    (line,) = tab.plot.chart.series
    assert 0 < line.y[0] < line.y[2]
    user.answering(tmp_path / "sweep.csv")
    user.push("Export CSV…", tab)
    user.wait()
    assert len((tmp_path / "sweep.csv").read_text("utf-8-sig").splitlines()) == 4
    user.type("Runs", "3", tab)
    assert "out of date" in tab.status.text()


def test_a_long_sweep_is_cancelled_and_an_absurd_one_refused(user):
    tab = opened(user, "Sweep")
    user.choose("Preset", "Availability, Fig. 9a", tab)
    user.push("Run", tab)
    user.push("Cancel", tab)
    user.type("Runs", "9999999", tab)
    user.push("Run", tab)
    user.wait()
    assert tab.result is None
    assert "the limit is" in tab.status.text()


def test_a_papers_experiment_is_plotted_exported_and_cancelled(user, tmp_path):
    tab = opened(user, "Sweep")
    user.choose("Preset", "Quality, Fig. 9", tab)
    user.push("Run", tab)
    user.push("Cancel", tab)
    user.wait()
    assert tab.result is None
    user.type("Cameras", "2, 3", tab)
    user.type("Runs", "1", tab)
    user.push("Run", tab)
    user.wait()
    assert tab.plot.chart.y_title == "Gain in covered area"
    assert [line.name for line in tab.plot.chart.series] == ["Greedy", "Pseudo-greedy", "Genetic"]
    user.answering(tmp_path / "quality.csv")
    user.push("Export CSV…", tab)
    user.wait()
    assert len((tmp_path / "quality.csv").read_text("utf-8-sig").splitlines()) == 1 + 4 * 2
    user.choose("Preset", "Active, Fig. 3", tab)
    assert (tab.plot.chart.x_title, tab.plot.chart.y_title) == ("Speed (m/s)", "Missed")
    user.choose("Preset", "Your own sweep", tab)
    assert tab.plot.chart.y_title == "ETV"


def test_small_values_are_not_rescaled_on_the_axis(user):
    tab = opened(user, "Sweep")
    user.choose("Preset", "Active, Fig. 4", tab)
    user.type("Runs", "2", tab)
    assert tab.plot.view.getAxis("bottom").autoSIPrefixScale == 1
