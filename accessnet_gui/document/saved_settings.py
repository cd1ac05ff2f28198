"""The solver settings, kept from one launch to the next."""

import json
from dataclasses import asdict, replace
from typing import Any

import msgspec

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.solvers.settings import Settings
from accessnet_gui.document.preferences import preferences

_KEY = "solving/settings"
_IS_SET = "is_time_limit_set"


def recall_settings() -> Settings:
    try:
        fields = msgspec.json.decode(str(preferences().value(_KEY, "{}")), type=dict[str, Any])
        settings = msgspec.convert(fields, Settings)
    except (msgspec.DecodeError, InputError):
        return Settings()
    # The first release saved its default limit as it did any other.
    default = Settings().time_limit
    is_set = fields.get(_IS_SET, settings.time_limit != default)
    return settings if is_set else replace(settings, time_limit=default)


def remember_settings(settings: Settings) -> None:
    fields = asdict(settings) | {_IS_SET: settings.is_time_limit_set}
    preferences().setValue(_KEY, json.dumps(fields))
