"""What the user has chosen in the window, kept between runs."""

from PySide6.QtCore import QSettings

from accessnet_gui.core.system.folders import settings_folder


def preferences() -> QSettings:
    return QSettings(str(settings_folder() / "preferences.ini"), QSettings.Format.IniFormat)
