"""The pane that says what differs between the two chosen plans."""

from collections.abc import Sequence
from urllib.parse import unquote

from PySide6.QtCore import QEvent, QUrl, Signal
from PySide6.QtWidgets import QHBoxLayout, QTextBrowser, QToolButton, QVBoxLayout, QWidget

from accessnet_gui.document.latest_task import LatestTask
from accessnet_gui.document.tasks import Tasks
from accessnet_gui.views.common.text import heading
from accessnet_gui.views.results.difference_text import Account, NamedPlan, account_for

_NARROWEST = 240


class DifferenceView(QWidget):
    swap_requested = Signal()
    pointed_out = Signal(object, object)
    """The ids of the terminals, and of the sites, to mark on the maps."""

    def __init__(self, tasks: Tasks) -> None:
        super().__init__()
        self._task = LatestTask(tasks, self)
        self._plans: Sequence[NamedPlan] | None = None
        self._account: Account | None = None
        self._picked: QUrl | None = None
        self.swap_button = QToolButton()
        self.swap_button.setText("Swap")
        self.swap_button.setToolTip("Compare them the other way round")
        self.swap_button.clicked.connect(self.swap_requested)
        self.text = QTextBrowser(openLinks=False)
        self.text.setAccessibleName("What differs")
        self.text.setPlaceholderText("Tick exactly two plans in the table to see what differs.")
        self.text.anchorClicked.connect(self._pick)
        self.setMinimumWidth(_NARROWEST)
        top = QHBoxLayout()
        top.addWidget(heading("What differs"), 1)
        top.addWidget(self.swap_button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(top)
        layout.addWidget(self.text)

    def show_plans(self, plans: Sequence[NamedPlan]) -> None:
        """Compares them if they are two: from the first to the second."""
        if plans == self._plans:
            return
        self._plans = plans
        self._task.cancel()
        self._account = None
        self.swap_button.setEnabled(len(plans) == 2)
        if len(plans) == 2:
            self._task.start(lambda _: account_for(*plans), self._show_account)
        else:
            self.text.clear()
            self.pointed_out.emit((), ())

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        # Links take their colour when the text is set.
        if event.type() == QEvent.Type.PaletteChange and self._account:
            self.text.setHtml(self._account.html)

    def _show_account(self, account: Account) -> None:
        self._account = account
        self.text.setHtml(account.html)
        self._point_out_all()

    def _point_out_all(self) -> None:
        self._picked = None
        if self._account:
            change = self._account.difference
            self.pointed_out.emit(tuple(change.moved), change.opened + change.closed)

    def _pick(self, link: QUrl) -> None:
        """Mark one name alone; a second click marks all that differs again."""
        if link == self._picked:
            self._point_out_all()
            return
        self._picked = link
        node = (unquote(link.path(QUrl.ComponentFormattingOption.FullyEncoded)),)
        self.pointed_out.emit(*((node, ()) if link.scheme() == "terminal" else ((), node)))
