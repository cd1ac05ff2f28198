"""The solver settings, kept from one launch to the next."""

from dataclasses import asdict

import msgspec

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.document.preferences import preferences

_KEY = "solving/settings"


def recall_settings() -> Settings:
    try:
        return msgspec.json.decode(str(preferences().value(_KEY, "{}")), type=Settings)
    except (msgspec.DecodeError, InputError):
        return Settings()


def remember_settings(settings: Settings) -> None:
    preferences().setValue(_KEY, msgspec.json.encode(asdict(settings)).decode())
