"""A seeded user who does anything at any moment. The seed also settles when tasks end."""

import random
from collections import Counter

from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMenu

from tests.gui.monkey_controls import Controls
from tests.gui.user import ALT, CTRL, LEFT, MIDDLE, NONE, RIGHT, SHIFT
from viewfield.gui.kinds import FAMILIES

KEYS = (
    "Esc Return Del Backspace Left Right Up Down Shift+Left Shift+Up Tab PgDown PgUp Space K F5 F "
    "Ctrl+Z Ctrl+Z Ctrl+Y Ctrl+C Ctrl+V Ctrl+X Ctrl+D Ctrl+A Ctrl+S V V [ ] 5 . Shift+A Shift+C Ctrl+Shift+H"
)
LEFT_ALONE = ("Quit",)
WINDOW_WIDTHS = (700, 1000, 1000, 1366, 1900)
TOOLS = [(family, variant) for family in FAMILIES for variant in range(len(family.variants))]


class Monkey:
    """`events` counts moves, presses, releases, wheel notches, keystrokes and menu choices."""

    def __init__(self, user, seed, folder, clock):
        self.user, self.window, self.canvas = user, user.window, user.canvas
        self.dice, self.clock = random.Random(seed), clock
        self.events, self.trail = 0, []
        self.held, self.at = None, 0j
        self.controls, self.taken = Controls(self, folder), Counter()

    def did(self, *what, events=1):
        self.events += events
        self.trail.append(" ".join(map(str, what)))

    def least_taken(self, choices):
        """One of the choices that has come up least often, so that a long run misses none."""
        fewest = min(self.taken[choice] for choice in choices)
        choice = self.dice.choice([each for each in choices if self.taken[each] == fewest])
        self.taken[choice] += 1
        return choice

    def step(self):
        weights = {
            self.hover: 14,
            self.click: 12,
            self.drag: 16,
            self.scribble: 5,
            self.double_click: 3,
            self.let_go: 25 if self.held else 0,
            self.wheel: 1,
            self.tool: 7,
            self.key: 14,
            self.command: 6,
            self.switch: 2,
            self.use_any_tool: 6,
            self.edit_any_object: 5,
            self.lay_cables: 2,
            self.control: 4 if self.held else 22,
            self.page: 1 if self.window.drawer.showing else 4,
            self.any_command: 4,
            self.use_any_tab: 2.5,
            self.drop_file: 0.7,
            self.resize: 0 if self.window.isFullScreen() else 0.7,
            self.pause: 0.7,
            self.window.editor.playback.pause: 25 if self.window.editor.playback.playing else 0,
        }
        # Painting costs more than all the rest, so most frames are dropped.
        self.window.setUpdatesEnabled(self.dice.random() < 0.04)
        self.dice.choices(list(weights), list(weights.values()))[0]()
        self.clock.advance(self.dice.choice((0.005, 0.02, 0.05)))
        self.leave_popups()
        QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)

    def point(self):
        """Mostly on a handle or an object, where a gesture has something to do."""
        dice, view = self.dice, self.canvas.viewport
        handles = [handle.point for handle in getattr(self.canvas.tool, "handles", list)()]
        items = list(self.user.result.scene.items.values())
        edges = [self.on_edge(item) for item in items if hasattr(item, "outline")]
        near = [self.at + view.pixel * complex(dice.gauss(0, 30), dice.gauss(0, 30))]
        places = dice.choice((handles, handles, [i.point for i in items], edges, near, near, []))
        if places := [place for place in places if view.rect.contains(view.to_screen(place))]:
            return dice.choice(places)
        size = self.canvas.size()
        return view.to_scene(QPointF(dice.randrange(size.width()), dice.randrange(size.height())))

    def on_edge(self, body):
        box = body.shape.box
        return box.centre + self.dice.choice((box.width, -box.width, box.height * 1j)) / 2

    def modifiers(self):
        return self.dice.choice((NONE,) * 6 + (SHIFT, CTRL, ALT))

    def move(self):
        self.at = self.point()
        self.did("move", self.at)
        self.user.move(self.at, self.modifiers())

    def hover(self):
        start, end = self.point(), self.point()
        self.did("glide to", end, events=8)
        for share in range(1, 9):
            self.user.move(start + (end - start) * share / 8)
        self.at = end

    def press(self):
        self.let_go()
        self.at, self.held = self.point(), self.dice.choice((LEFT,) * 22 + (MIDDLE, RIGHT))
        self.did("press", self.held.name, self.at, events=2)
        self.user.press(self.at, self.modifiers(), self.held)

    def let_go(self):
        if button := self.held:
            self.held = None
            self.did("release")
            self.user.release(self.at, self.modifiers(), button)

    def click(self):
        self.press()
        self.let_go()

    def drag(self):
        """One in three is left unfinished, for whatever comes next to interrupt."""
        self.press()
        for _ in range(self.dice.randint(1, 3)):
            self.move()
        if self.dice.random() < 2 / 3:
            self.let_go()

    def scribble(self):
        for _ in range(self.dice.randint(2, 4)):
            self.click()
        self.key("Return")

    def double_click(self):
        self.let_go()
        self.at = self.point()
        self.did("double-click", self.at, events=5)
        self.user.double_click(self.at)

    def wheel(self):
        notches = self.dice.choice((-3, -1, 1, 3))
        self.did("wheel", notches)
        spot = self.canvas.mapTo(self.window, self.canvas.rect().center())
        QTest.wheelEvent(self.window.windowHandle(), spot, QPoint(0, 120 * notches))

    def tool(self):
        family = self.dice.choice(FAMILIES)
        self.canvas.setFocus()
        for _ in range(self.dice.randint(1, len(family.variants))):
            self.key(family.key)

    def use_any_tool(self):
        self.use_tool(*self.least_taken(TOOLS))

    def use_tool(self, family, variant):
        """Click with it, on a wall if there is one, as a door needs."""
        self.let_go()
        self.did("choose", family.key, variant)
        self.window.toolbox.choose(family, variant)
        walls, self.at = self.user.scene.obstacles, self.point()
        if walls:
            self.at = self.dice.choice(walls).shape.nearest(self.at)
        self.did("click", self.at, events=3)
        self.user.click(self.at)

    def edit_any_object(self):
        self.let_go()
        if ids := list(self.user.scene.items):
            self.did("select", id_ := self.dice.choice(ids))
            self.user.document.select([id_])
            self.user.settle()
            for _ in range(3):
                self.controls.use_one(self.window.inspector)
                self.leave_popups()

    def lay_cables(self):
        """Place a switch if there is none, connect, and redraw some camera's run."""
        family = next(family for family in FAMILIES if family.id == "switch")
        if not self.user.scene.switches:
            self.use_tool(family, 0)
        self.let_go()
        self.did("command", "network.connect")
        self.window.commands.trigger("network.connect")
        if cameras := self.user.document.storey_result.scene.cameras:
            self.window.toolbox.choose(family, 1)
            points = self.dice.choice(cameras).point, self.point()
            self.did("draw a cable", *points, events=6)
            self.user.click(*points)
            self.key("Return")

    def key(self, key=None):
        key = key or self.dice.choice(KEYS.split())
        self.did("key", key, "with", type(self.canvas.tool).__name__)
        self.user.keys(key)

    def command(self):
        """By its shortcut if it has one. Closed submenus fill themselves when they open."""
        menu = self.dice.choice(list(self.window.commands.menus.values()))
        while isinstance(menu, QMenu):
            menu.aboutToShow.emit()
            offered = [a for a in menu.actions() if a.isEnabled() and a.text() not in LEFT_ALONE]
            if not (offered := [action for action in offered if action.text()]):
                return
            action = self.dice.choice(offered)
            menu = next((m for m in menu.findChildren(QMenu) if m.menuAction() is action), None)
        if action.shortcut().isEmpty():
            self.did("menu", action.text())
            action.trigger()
        else:
            self.key(action.shortcut().toString(QKeySequence.PortableText))

    def any_command(self):
        """Most are enabled only for some selection, and many start a task that must end."""
        actions = self.window.commands.actions
        if ids := list(self.user.scene.items):
            self.let_go()
            self.did("select", id_ := self.dice.choice(ids))
            self.user.document.select([id_])
        offered = [
            id_ for id_, a in actions.items() if a.isEnabled() and a.text() not in LEFT_ALONE
        ]
        self.did("command", id_ := self.least_taken(offered))
        actions[id_].trigger()
        self.leave_popups()
        self.pause()

    def use_any_tab(self):
        self.let_go()
        drawer = self.window.drawer
        # A page's tabs are not known until it has been opened.
        counts = {
            id_: drawer.pages[id_].count() if id_ in drawer.pages else 1 for id_ in drawer.declared
        }
        page, tab = self.least_taken([(id_, n) for id_ in counts for n in range(counts[id_])])
        self.did("open", page, tab)
        drawer.open(page, tab)
        self.user.settle()
        for _ in range(4):
            self.controls.use_one(drawer.pages[page].widget(tab))
            self.clock.advance(0.1)
            self.leave_popups()

    def drop_file(self):
        path = self.least_taken(sorted(self.controls.folder.glob("*.*")))
        self.did("drop", path.name)
        self.window.editor.files_dropped.emit([path])
        self.pause()

    def resize(self):
        self.did("resize to", width := self.dice.choice(WINDOW_WIDTHS))
        self.window.resize(width, 640)

    def switch(self):
        """Use a control that floats on the canvas, such as the night switch, or a tool's option."""
        self.let_go()
        self.controls.use_one(self.dice.choice((self.canvas, self.window.toolbox.options)))

    def page(self):
        pages = [c for c in self.window.commands.table.values() if c.id.startswith("page.")]
        self.key(self.dice.choice(pages).keys)

    def control(self):
        self.let_go()
        window = self.window
        parts = [window.inspector] * 3 + [window.drawer] * 3 + [window.objects, window]
        self.controls.use_one(self.dice.choice([p for p in parts if p.isVisible()]))

    def pause(self):
        """Long enough for a small task to finish, perhaps under a gesture."""
        self.did("pause", events=0)
        for _ in range(2):
            self.clock.advance(0.2)

    def leave_popups(self):
        while popup := QApplication.activePopupWidget():
            for key in [Qt.Key_Down] * self.dice.randint(0, 4) + [Qt.Key_Return]:
                if QApplication.activePopupWidget() is popup:
                    self.did("popup", key.name)
                    QTest.keyClick(popup.focusWidget() or popup, key)
            if QApplication.activePopupWidget() is popup:
                popup.close()
            # The command palette runs its choice a moment later, and that may open a dialog.
            self.user.settle()
        if not QApplication.activeModalWidget() and not self.window.isActiveWindow():
            self.controls.close_dialogs()
            self.window.activateWindow()
            self.user.settle()
