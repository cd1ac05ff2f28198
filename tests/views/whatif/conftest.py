import pytest
from PySide6.QtCore import Qt

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.solvers.solve import solve
from tests.samples import on_a_line


@pytest.fixture
def solved(document):
    """The best plan, 60,025 EUR. T22, at km 49, shares S2's card, as S1's is full."""
    terminals = [(0, "2M")] * 16 + [(100, "2M")] * 5 + [(49, "2M")]
    project = on_a_line([0, 100, 200], terminals)
    document.open(ProjectFile(project, (solve(project, "bc"),), ()))
    return document


@pytest.fixture
def shown(qtbot):
    def shown(widget):
        qtbot.addWidget(widget)
        widget.resize(1000, 500)
        with qtbot.waitExposed(widget):
            widget.show()
        return widget

    return shown


@pytest.fixture
def click(qtbot):
    """Click a button once it can be clicked."""

    def click(button):
        qtbot.waitUntil(lambda: button.isVisible() and button.isEnabled(), timeout=60_000)
        qtbot.mouseClick(button, Qt.MouseButton.LeftButton)

    return click
