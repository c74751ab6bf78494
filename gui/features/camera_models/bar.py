"""The bar that shows and changes the model which the Camera tool carries."""

from collections.abc import Callable

from PySide6.QtWidgets import QComboBox

from viewfield.gui.editor import Editor
from viewfield.gui.inspector.editors import NumberEditor
from viewfield.gui.inspector.fields import Number
from viewfield.gui.panels.floating import ToolSettings
from viewfield.gui.tools.camera import CameraTool
from viewfield.gui.widgets import plain_tip
from viewfield.model import SceneError, replace
from viewfield.model.equipment.camera_models import (
    GENERIC_MODELS,
    CameraModel,
    models_in_use,
    with_scene_price,
)
from viewfield.model.equipment.prices import with_model_price
from viewfield.model.units import Units

# One of each kind of camera. The other generic models are left to the window.
_BUILT_IN = [model for model in GENERIC_MODELS if model.kind not in ("fixed", "varifocal", "board")]
_MAX_RECENT = 6


class ModelBar(ToolSettings):
    """It takes the place of the Camera tool's shapes, in a scene that is graded by pixel density.

    `ask` opens the Camera models window, and gives the model chosen there or None.
    """

    def __init__(self, editor: Editor, ask: Callable[[], CameraModel | None]) -> None:
        super().__init__()
        self._document, self._canvas, self._ask = editor.document, editor.canvas, ask
        self._shapes = editor.toolbox.options
        # The models chosen since the scene was opened, the latest first.
        self._chosen: list[CameraModel] = []
        self._offered: list[CameraModel] = []
        self._models = QComboBox()
        self._models.setAccessibleName("Model of new cameras")
        self._models.setFixedWidth(250)
        self._models.setMaxVisibleItems(20)
        self.add(self._models, "Model")
        self._units = self._document.scene.units
        self._price = self._price_editor(self._units)
        self.add(self._price, "Price")
        self._models.activated.connect(self._pick)
        self._canvas.tool_changed.connect(self._equip_tool)
        self._document.settled.connect(self._equip_tool)
        self._document.opened.connect(self._chosen.clear)

    @property
    def in_use(self) -> bool:
        """Whether the tool in hand carries a model."""
        by_pixels = self._document.committed.settings.quality.by == "pixel_density"
        return by_pixels and isinstance(self._canvas.tool, CameraTool)

    def carry(self, model: CameraModel) -> None:
        self._chosen[:] = [model, *(other for other in self._chosen if other.name != model.name)]
        self._equip_tool()
        self._canvas.refresh()

    def _price_editor(self, units: Units) -> NumberEditor:
        editor = NumberEditor(
            Number(("price",), empty="unknown", money=True), units, self._set_price
        )
        editor.setAccessibleName("Price of this model")
        editor.setToolTip(plain_tip("One price for every camera of this model, in every layout."))
        editor.setFixedWidth(96)
        editor.returnPressed.connect(self._canvas.setFocus)
        return editor

    def _equip_tool(self) -> None:
        tool, scene = self._canvas.tool, self._document.committed
        self.setVisible(self.in_use)
        if not isinstance(tool, CameraTool):
            return
        self._shapes.setVisible(not self.in_use)
        tool.model = None
        if not self.in_use:
            return
        recent: dict[str, CameraModel] = {}
        for model in (*self._chosen, *models_in_use(scene)):
            recent.setdefault(model.name, model)
        first = list(recent.values())[:_MAX_RECENT]
        names = {model.name for model in first}
        self._offered = [*first, *(model for model in _BUILT_IN if model.name not in names)]
        tool.model = with_scene_price(self._offered[0], scene)
        self._models.clear()
        self._models.addItems([*(model.name for model in self._offered), "More…"])
        if scene.units != self._units:
            old, self._units, self._price = (
                self._price,
                scene.units,
                self._price_editor(scene.units),
            )
            self.swap(old, self._price)
        self._price.show_value(tool.model.price)

    def _pick(self, index: int) -> None:
        model = self._offered[index] if index < len(self._offered) else self._ask()
        self.carry(model or self._offered[0])
        self._canvas.setFocus()

    def _set_price(self, read: Callable[[], float | None]) -> bool:
        document, model = self._document, self._offered[0]
        try:
            price = read()
            if price is not None and price < 0:
                raise SceneError("a price cannot be negative")
            document.edit("Change price", with_model_price(document.committed, [model.name], price))
        except SceneError as error:
            document.refused.emit(f"Price: nothing was changed. {error}.")
            return False
        self.carry(replace(model, price=price))
        return True
