"""The interactive page in a real Chromium, with real pointer and key events."""

import random
import shutil
from contextlib import contextmanager

import pytest

from tests.export.sites import NAMES, scene_of, site
from viewfield.gui.export.formats import PAGE
from viewfield.gui.export.request import ExportRequest
from viewfield.model import evaluate, load_sample, replace
from viewfield.model.evaluation.night import verdict_with_light, with_night
from viewfield.model.progress import no_progress
from viewfield.model.scene.layouts import layouts, with_active_layout
from viewfield.model.summaries.headlines import headlines_for
from viewfield.model.wording import percent

PHONE = {"viewport": {"width": 390, "height": 800}, "has_touch": True, "is_mobile": True}


@pytest.fixture(scope="module")
def browser():
    api = pytest.importorskip("playwright.sync_api", reason="Playwright is not installed")
    names = "chromium", "chromium-browser", "google-chrome"
    if not (program := next(filter(None, map(shutil.which, names)), None)):
        pytest.skip("there is no Chromium on PATH")
    with api.sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=["--disable-gpu"])


@pytest.fixture
def opened(qapp, browser, tmp_path):
    """Opens a scene's page, which must raise no error and ask for nothing but itself."""

    @contextmanager
    def open_page(scene, **device):
        path, events = tmp_path / "page.html", []
        PAGE.write(ExportRequest(scene, evaluate(scene)), path, no_progress)
        assert path.stat().st_size < 3e6
        with browser.new_context(**device) as context:
            page = context.new_page()
            page.on("pageerror", events.append)
            page.on("console", lambda message: events.append(message.text))
            page.on("request", lambda request: events.append(request.url))
            page.goto(path.as_uri())
            page.wait_for_selector("#figures b")
            yield page
        assert events == [path.as_uri()]

    return open_page


def on_screen(page, x, y):
    page.evaluate("new Promise(requestAnimationFrame)")
    box, (across, down) = (
        page.locator("#plan").bounding_box(),
        page.evaluate(f"toScreen([{x}, {y}])"),
    )
    return box["x"] + across, box["y"] + down


@pytest.mark.parametrize("name", ["shop", "hotel", "house"])
def test_the_figures_equal_evaluate_whichever_cameras_are_off(opened, name):
    design, rng = load_sample(name), random.Random(name)
    with opened(design) as page:
        times = page.evaluate("data.times")
        for _ in range(3):
            scene = with_active_layout(design, rng.choice(layouts(design)).name)
            if design.alternatives:
                page.select_option("#layout", scene.layout)
            if page.is_visible("#night"):
                scene = with_night(scene, rng.random() < 0.5)
                page.set_checked("#night", scene.settings.night)
            step = rng.randrange(len(times))
            if len(times) > 1:
                page.fill("#slider", str(step))
            cameras = [replace(c, enabled=c.enabled and rng.random() < 0.6) for c in scene.cameras]
            off = [c.id for c, was in zip(cameras, scene.cameras, strict=True) if c != was]
            page.evaluate("ids => { shown.off.clear(); update(); ids.forEach(toggle); }", off)
            result = evaluate(replace(scene, cameras=cameras), time=times[step])
            figures = {each.symbol: each.read(result) for each in headlines_for(scene)}
            found = page.evaluate("shown.figures")
            assert {symbol: found[symbol] for symbol in figures} == pytest.approx(figures, abs=1e-9)
            assert page.locator("#figures b").all_inner_texts() == [*map(percent, figures.values())]
            nu = [target.nu.tolist() for target in result.targets.values()]
            assert page.evaluate("shown.targets.map(each => each.nu)") == nu
            counts = [
                int(graded.counting(graded.grid.whole).sum())
                for graded in result.graded_areas.values()
            ]
            assert counts == page.evaluate(
                "shown.floors.map(f => f.devices.reduce((a, b) => a + b))"
            )


def test_mouse_and_keyboard(opened):
    hostile = "</script><img src=x onerror=alert(1)> $data"
    scene = scene_of(site(name=hostile, views=[{"frame": [0, 0, 8, 6], "caption": hostile}]))
    with opened(scene) as page:
        assert page.inner_text("h1").strip() == hostile
        page.mouse.move(*on_screen(page, 7.5, 6.5))
        assert NAMES[0] in page.inner_text("#tip") and NAMES[2] in page.inner_text("#tip")
        page.mouse.move(*on_screen(page, 5.5, 3))
        assert "ν = 1" in page.inner_text("#tip")
        x, y = on_screen(page, 15, 5)
        page.mouse.move(x, y)
        page.mouse.wheel(0, -100)
        page.mouse.down()
        page.mouse.move(x + 50, y + 20)
        page.mouse.up()
        assert on_screen(page, 15, 5) == pytest.approx((x + 50, y + 20), abs=2)
        page.keyboard.press("PageDown")
        assert page.inner_text("#caption") == hostile
        page.press("#cameras input", "Space")
        assert page.inner_text("#figures b") == "0.0%"


def test_touch_and_what_is_withheld_with_a_camera_off(opened):
    scene = load_sample("yard")
    with opened(scene, color_scheme="dark", **PHONE) as page:
        assert page.evaluate("document.documentElement.scrollWidth") == 390
        assert page.inner_text("summary") == f"{verdict_with_light(evaluate(scene))} (0.0 s)"
        (x, y), scale = on_screen(page, *scene.areas[0].position), page.evaluate("view.scale")
        touches = page.context.new_cdp_session(page)
        for kind, offsets in (
            ("touchStart", (-20, 20)),
            ("touchMove", (-40, 40)),
            ("touchEnd", ()),
        ):
            points = [{"x": x + by, "y": y, "id": n} for n, by in enumerate(offsets)]
            touches.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        assert page.evaluate("view.scale") == pytest.approx(2 * scale)
        page.click("#fit")
        page.select_option("#track", index=1)
        page.fill("#slider", "198")
        page.tap("#play")
        page.wait_for_selector("#play:text-is('Play')")
        assert page.input_value("#slider") == "200"
        assert page.inner_text("#clock") in ("Seen", "Unseen")
        page.touchscreen.tap(*on_screen(page, *scene.cameras[0].position))
        assert scene.cameras[0].label in page.inner_text("#chosen")
        page.tap("#switch")
        assert page.inner_text("summary") == "Not judged with a camera off"
        assert page.is_disabled("#slider") and "seen for" not in page.inner_text("#legend")
