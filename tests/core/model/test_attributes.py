import pytest

from accessnet_gui.core.model.attributes import ATTRIBUTES, redirected
from accessnet_gui.core.model.validation import ROW_TYPES
from tests.two_towns import pinned_towns

UNDECLARED = {"id", "name", "x", "y", "extra", "installed"}
"""Each has a layout of its own wherever it appears."""


@pytest.mark.parametrize("table", ATTRIBUTES)
def test_every_field_of_a_terminal_or_a_site_is_declared(table):
    assert set(ROW_TYPES[table].__struct_fields__) - UNDECLARED == set(ATTRIBUTES[table])


def test_each_kind_comes_with_what_it_needs():
    for attribute in (each for table in ATTRIBUTES.values() for each in table.values()):
        assert bool(attribute.allowed) == (attribute.kind in ("number", "price"))
        assert bool(attribute.refers_to) == (attribute.kind == "reference")
        assert bool(attribute.choices) == (attribute.kind == "choice")


def test_only_a_reference_that_may_be_empty_is_cleared():
    terminals = pinned_towns().terminals
    assert redirected("terminals", terminals, "sites", {"S1": None})[0].pinned_site is None
    assert redirected("terminals", terminals, "links", {"2M": None})[0].link == "2M"
