"""Asking which type of backup link some terminals are to have."""

from collections.abc import Callable, Collection

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QDialog, QDialogButtonBox, QFormLayout, QWidget

from accessnet_gui.core.model.rule_edits import SAME_AS_MAIN, protect
from accessnet_gui.core.presentation.phrases import counted, rate
from accessnet_gui.document.document import Document
from accessnet_gui.views.common.text import plain_label

_EXPLANATION = (
    "A protected terminal has a second link, to a site in another zone, so that no single failure "
    "cuts it off. A site with no zone is a zone of its own."
)


class ProtectDialog(QDialog):
    """It protects the terminals in one undo step, unless `use` is there to take the answer.

    The answer is a `backup_link` for `protect`.
    """

    def __init__(
        self,
        document: Document,
        terminal_ids: Collection[str],
        parent: QWidget | None,
        use: Callable[[str], object] | None = None,
    ) -> None:
        super().__init__(parent)
        self._document, self._terminal_ids, self._use = document, terminal_ids, use
        self.setWindowTitle(f"Protect {counted(len(terminal_ids), 'terminal')}")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setMinimumWidth(440)
        project = document.project
        self.backup_link = QComboBox()
        self.backup_link.addItem("The same as the main link", SAME_AS_MAIN)
        for link in project.links:
            about = rate(link.mbps) + (", needs no site" if link.siteless else "")
            self.backup_link.addItem(f"{link.id[:40]} ({about})", link.id)
        backups = [project.terminals[project.terminal_index[t]].backup_link for t in terminal_ids]
        if len(set(backups)) == 1 and backups[0]:
            self.backup_link.setCurrentIndex(self.backup_link.findData(backups[0]))
        text = _EXPLANATION
        if protected := sum(map(bool, backups)):
            text += f" This replaces the backup of {counted(protected, 'terminal')}."
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.buttons.addButton(
            "See the cost" if use else "Protect", QDialogButtonBox.ButtonRole.AcceptRole
        )
        self.buttons.accepted.connect(self.accept)
        self.buttons.rejected.connect(self.reject)
        # The terminals or the link types may be others by then, such as after an import ends.
        document.project_changed.connect(self.reject)

        form = QFormLayout(self)
        form.setVerticalSpacing(12)
        form.addRow(plain_label(text, wrap=True))
        form.addRow("&Backup link", self.backup_link)
        form.addRow(self.buttons)
        self.backup_link.setFocus()

    def accept(self) -> None:
        document, backup_link = self._document, self.backup_link.currentData()
        document.project_changed.disconnect(self.reject)
        super().accept()
        if self._use:
            self._use(backup_link)
        else:
            project = protect(document.project, self._terminal_ids, backup_link)
            document.edit(self.windowTitle(), project)
