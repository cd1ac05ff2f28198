"""The pane that says what differs between the two chosen plans."""

from collections.abc import Sequence

from PySide6.QtCore import QEvent, Qt, QUrl, Signal
from PySide6.QtWidgets import QHBoxLayout, QTextBrowser, QToolButton, QVBoxLayout, QWidget

from accessnet_gui.document.latest_task import LatestTask
from accessnet_gui.document.tasks import Tasks
from accessnet_gui.views.common.text import heading, hint
from accessnet_gui.views.results.difference_text import GROUP, Account, NamedPlan, account_for

_NARROWEST = 300
_MOST_RINGED = 20
"""More changed terminals than this would hide the map, so they are only ringed on request."""


class DifferenceView(QWidget):
    swap_requested = Signal()
    pointed_out = Signal(object, object)
    """The ids of the terminals, and of the sites, to ring on the maps."""
    picked = Signal()
    """It was the user who chose them."""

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
        self.text.setPlaceholderText("Tick two plans in the table to see what differs.")
        self.text.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.text.setToolTip("Click a name to ring it alone on the maps")
        self.text.anchorClicked.connect(self._pick)
        self.setMinimumWidth(_NARROWEST)
        top = QHBoxLayout()
        top.addWidget(heading("What differs"))
        top.addWidget(hint("ringed on the maps"), 1)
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
        self._point_out(None)

    def _pick(self, link: QUrl) -> None:
        """A second click on a link takes it back."""
        self._point_out(None if link == self._picked else link)
        self.picked.emit()

    def _point_out(self, link: QUrl | None) -> None:
        self._picked = link
        if self._account is None:
            return
        change = self._account.difference
        if link is None:
            few = len(terminals := change.terminals) <= _MOST_RINGED
            sites = tuple(dict.fromkeys(change.opened + change.closed + change.uplinks))
            self.pointed_out.emit(terminals if few else (), sites)
        elif link.scheme() == GROUP:
            self.pointed_out.emit(self._account.groups[int(link.path())], ())
        else:
            node = (link.path(),)
            self.pointed_out.emit(*((node, ()) if link.scheme() == "terminal" else ((), node)))
