"""A Mac has no Insert, no forward delete, and keeps Cmd+Space. Qt calls its Cmd key Ctrl."""

import sys

import pytest
from PySide6.QtGui import QAction

from accessnet_gui.views.common.commands import set_keys
from accessnet_gui.views.tables.network_tables import TerminalsTable
from tests.views.tables import user as tables


def test_backspace_deletes_on_the_map(user, project_path):
    user.open(project_path)
    site = user.document.project.sites[0]
    user.click_map(site.x, site.y)
    user.press("Backspace")
    assert site.id not in user.document.project.site_index


def test_a_table_adds_selects_and_deletes_by_keys_that_a_mac_has(qtbot, document):
    view = tables.shown(qtbot, TerminalsTable(document)).view
    count = len(document.project.terminals)
    tables.click_cell(view, 0, "x")
    tables.press("Ctrl+Shift+N")
    assert len(document.project.terminals) == count + 1
    tables.press("Ctrl+Backspace")
    assert len(document.project.terminals) == count
    tables.click_cell(view, 0, "x")
    tables.press("Ctrl+Shift+Space")
    assert len(document.selection.terminals) == count


@pytest.mark.parametrize(("system", "shown"), [("darwin", "Ctrl+Shift+N"), ("win32", "Ins")])
def test_a_menu_shows_the_key_that_the_keyboard_has(qapp, monkeypatch, system, shown):
    action = QAction()
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", system)
        set_keys(action, ["Ins"])
    assert action.shortcut().toString() == shown
