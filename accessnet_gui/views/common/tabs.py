"""Tabs that come and go."""

from PySide6.QtWidgets import QTabBar, QTabWidget


def show_tab(tabs: QTabBar | QTabWidget, index: int, *, visible: bool) -> None:
    """Only on a change: told the same twice while out of sight, Qt never lays the tab out."""
    if tabs.isTabVisible(index) != visible:
        tabs.setTabVisible(index, visible)
        # Nor does it tell the layout around a hidden bar, which would cut the tab off.
        (tabs.tabBar() if isinstance(tabs, QTabWidget) else tabs).updateGeometry()
