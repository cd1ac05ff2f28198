"""Light or dark: as the system has it, unless the user says otherwise."""

import sys
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QActionGroup, QColor, QPalette
from PySide6.QtWidgets import QApplication, QLabel, QMenu, QWidget

from accessnet_gui import __version__
from accessnet_gui.document.preferences import preferences
from accessnet_gui.views.common.icons import application_icon
from accessnet_gui.views.common.theme import is_dark
from accessnet_gui.views.window.outlined_fusion import OutlinedFusion

_KEY = "window/theme"
_THEMES = {
    "system": ("As the &system", Qt.ColorScheme.Unknown),
    "light": ("&Light", Qt.ColorScheme.Light),
    "dark": ("&Dark", Qt.ColorScheme.Dark),
}


def dress_application() -> None:
    QApplication.setApplicationName("AccessNet")
    QApplication.setApplicationVersion(__version__)
    QApplication.setWindowIcon(application_icon())
    if sys.platform != "darwin":
        QApplication.setStyle(OutlinedFusion())  # Windows 10's own style has no dark form.
    apply_theme(_chosen_theme())


def apply_theme(theme: str) -> None:
    QApplication.styleHints().setColorScheme(_THEMES[theme][1])
    # An empty palette overrides nothing, so Qt goes on following the system's changes.
    QApplication.setPalette(QPalette())
    if theme != "system" and is_dark() != (theme == "dark"):
        # Many Linux desktops give Qt no second palette to switch to.
        QApplication.setPalette(_dark_palette() if theme == "dark" else QPalette(QColor("#efefef")))


def recolour_links(window: QWidget) -> None:
    """A label gives its links the colour of the theme in which it got its text."""
    for label in window.findChildren(QLabel):
        if "<a href" in (text := label.text()):
            label.clear()
            label.setText(text)


def theme_menu(window: QWidget) -> QMenu:
    menu = QMenu("T&heme", window)
    group = QActionGroup(menu)
    for theme, (label, _) in _THEMES.items():
        action = group.addAction(menu.addAction(label, partial(_choose, theme)))
        action.setCheckable(True)
        action.setChecked(theme == _chosen_theme())
    return menu


def _chosen_theme() -> str:
    theme = str(preferences().value(_KEY))
    return theme if theme in _THEMES else "system"


def _choose(theme: str) -> None:
    preferences().setValue(_KEY, theme)
    apply_theme(theme)


def _dark_palette() -> QPalette:
    role = QPalette.ColorRole
    palette = QPalette(QColor("#3a3d41"), QColor("#2d2f33"))
    texts = (role.WindowText, role.Text, role.ButtonText)
    for roles, colour in (
        ((*texts, role.ToolTipText), "#e8e8e8"),
        ((role.Base, role.ToolTipBase), "#1f2124"),
        ((role.AlternateBase,), "#27292d"),
        ((role.PlaceholderText,), "#a0a3a8"),
        ((role.Highlight, role.Accent), "#2f79b5"),
        ((role.HighlightedText,), "#ffffff"),
        ((role.Link, role.LinkVisited), "#6cb8f0"),
    ):
        for each in roles:
            palette.setColor(each, QColor(colour))
    for text in texts:
        palette.setColor(QPalette.ColorGroup.Disabled, text, QColor("#7c7f84"))
    return palette
