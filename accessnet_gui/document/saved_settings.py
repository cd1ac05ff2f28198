"""The solver settings, kept from one launch to the next."""

import json
from dataclasses import asdict, replace
from typing import Any

import msgspec

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.document.preferences import preferences

_KEY = "solving/settings"
_IS_SET = {"time_limit": "is_time_limit_set", "gap": "is_gap_set"}


def recall_settings() -> Settings:
    try:
        fields = msgspec.json.decode(str(preferences().value(_KEY, "{}")), type=dict[str, Any])
        settings = msgspec.convert(fields, Settings)
    except (msgspec.DecodeError, InputError):
        return Settings()
    for name, flag in _IS_SET.items():
        # Earlier releases saved a default as they did any other value.
        default = getattr(Settings(), name)
        if not fields.get(flag, getattr(settings, name) != default):
            settings = replace(settings, **{name: default})
    return settings


def remember_settings(settings: Settings) -> None:
    fields = asdict(settings) | {flag: getattr(settings, flag) for flag in _IS_SET.values()}
    preferences().setValue(_KEY, json.dumps(fields))
