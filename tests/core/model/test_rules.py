"""No method may ignore a field by oversight: it is a rule to declare, a price or a label."""

import msgspec
import pytest
from msgspec.structs import replace

from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Hub, Installed, Quote, Row
from accessnet_gui.core.model.rules import RULES
from accessnet_gui.core.model.validation import ROW_TYPES
from tests.two_towns import two_towns

LABELS = {
    "Project.name",
    "Project.currency",
    "Project.roads_credit",
    "Project.road_ranks",
    "Site.name",
    "Site.extra",
    "Hub.name",
    "Hub.extra",
    "Terminal.name",
    "Terminal.extra",
}
PRICES = {
    *("Project.horizon_years", "Project.discount_rate", "Project.route_factor"),
    *("Band.install", "Band.install_per_km", "Band.per_year", "Band.per_km_year"),
    *("Card.per_year", "Router.per_year", "Site.per_year", "Quote.install", "Quote.per_year"),
    # What fits what sets the price of a site's ports, which every method asks of the dimensioner.
    *("Link.port", "Router.cards"),
}
RULE_VALUES = {
    "Project.quotes": [Quote(terminal="T1", site="S1")],
    "Link.max_km": 0,
    "Site.status": "required",
    "Site.max_routers": 0,
    "Site.max_mbps": 0,
    "Site.installed": Installed(routers={"A": 1}),
    "Terminal.pinned_site": "S1",
    "Terminal.backup_link": "2M",
    "Link.alternatives": ("10M",),
    "Link.siteless": True,
    "Link.route": "road",
    "Project.max_open_sites": 0,
    "Project.budget": 0,
    "Project.hubs": [Hub(id="H1", x=0, y=0)],
    "Site.uplink_mbps": 0,
}
"""A value of each field that must bring a rule into use."""
WITHIN_A_RULE = {
    *("Installed.routers", "Installed.cards", "Quote.available", "Quote.site", "Quote.link"),
    *("Project.uplinks", "Project.contention", "Project.hubs_per_site", "Uplink.max_km"),
    *("Site.zone", "Terminal.weight", "Terminal.essential", "Project.roads", "Uplink.route"),
}
"""They only count once one of the fields above is set."""


def with_value(name, value):
    project, (holder, field) = two_towns(), name.split(".")
    if holder == "Project":
        return project.replace(**{field: value})
    table = next(table for table, row in ROW_TYPES.items() if row.__name__ == holder)
    first, *rest = getattr(project, table)
    return project.replace(**{table: [replace(first, **{field: value}), *rest]})


def test_every_optional_field_is_accounted_for():
    optional = {
        f"{holder.__name__}.{field.name}"
        for holder in (Project, *Row.__subclasses__())
        for field in msgspec.structs.fields(holder)
        if not field.required
    }
    assert optional == {*LABELS, *PRICES, *RULE_VALUES, *WITHIN_A_RULE}, (
        "A field that limits or changes plans needs a Rule in rules.py, and a value in RULE_VALUES."
    )


@pytest.mark.parametrize("name", RULE_VALUES)
def test_setting_a_rules_field_brings_a_rule_into_use(name):
    plain, ruled = two_towns(), with_value(name, RULE_VALUES[name])
    assert any(rule.is_used(ruled) and not rule.is_used(plain) for rule in RULES)
