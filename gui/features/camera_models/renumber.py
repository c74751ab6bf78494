"""The dialog that asks for the prefix of the cameras' new numbers."""

from PySide6.QtWidgets import QDialog, QFormLayout, QHBoxLayout, QLineEdit

from viewfield.gui.editor import Editor
from viewfield.gui.widgets import flag_fault, plain_label, push_button, sentence
from viewfield.model import SceneError
from viewfield.model.editing.cameras.renumbering import renumbered
from viewfield.model.scene.devices import usual_prefix

_ABOUT = (
    "Numbers go storey by storey, in walking order. With the prefix C, “Camera 9” might become "
    "“C1”, and “Till” “C2, Till”."
)


class RenumberDialog(QDialog):
    """Once it is accepted, `scene` has the new numbers."""

    def __init__(self, editor: Editor) -> None:
        super().__init__(editor.window)
        self.setWindowTitle("Renumber cameras")
        self.scene = editor.document.committed
        self._prefix = QLineEdit(usual_prefix(self.scene.cameras), placeholderText="None")
        self._prefix.setAccessibleName("Prefix")
        self._about = plain_label(_ABOUT, wrap=True)
        self._about.setAccessibleName("About the numbers")
        renumber, buttons = push_button("Renumber", self.accept, "primary"), QHBoxLayout()
        buttons.addStretch()
        buttons.addWidget(push_button("Cancel", self.reject))
        buttons.addWidget(renumber)
        form = QFormLayout(self)
        form.setContentsMargins(16, 16, 16, 14)
        form.setSpacing(10)
        form.addRow("Prefix", self._prefix)
        form.addRow(self._about)
        form.addRow(buttons)
        renumber.setDefault(True)
        self.setMinimumWidth(400)

    def accept(self) -> None:
        try:
            self.scene = renumbered(self.scene, self._prefix.text())
        except SceneError as error:
            self._about.setText(sentence(str(error)))
            flag_fault(self._about, True)
        else:
            super().accept()


def renumber(editor: Editor) -> None:
    editor.document.interrupt()
    dialog = RenumberDialog(editor)
    if dialog.exec():
        editor.document.attempt("Renumber cameras", dialog.scene)
    dialog.deleteLater()
