from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.ranges import MBPS, PRICE, range_of
from accessnet_gui.views.tables.clipboard_cells import copied_text, place_block, read_block
from accessnet_gui.views.tables.field import Field
from accessnet_gui.views.tables.network_fields import quote_fields, site_fields, terminal_fields
from accessnet_gui.views.tables.value_kinds import Number, ValueKind
from tests.samples import on_a_line

MONEY = Number(PRICE, "EUR")
LATITUDE = Number(range_of("y", "lonlat"), "°", often_thousands=False)
PROJECT = on_a_line([0], [(1, "2M")])


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (MONEY, "15,000", 15_000),
        (MONEY, "1.234,5 EUR", 1234.5),
        (MONEY, "0,275", 0.275),
        (LATITUDE, "43,604", 43.604),
        (Number(MBPS, "Mbps"), "2.5 Gbit/s", 2500),
        (Number(range_of("discount_rate"), "%", scale=100), "7,5 %", 0.075),
        (Number(PRICE, scale=1 / 12), "0.1", 1.2),
    ],
)
def test_numbers_are_read_as_people_type_them(kind, text, value):
    assert kind.parse(text) == value


def test_a_number_that_could_be_read_two_ways_is_refused():
    with pytest.raises(InputError, match="could be 1500 or a decimal"):
        Number(range_of("x"), "km", often_thousands=False).parse("1,500")


@given(st.text("0123456789.,;-+ex× GMSkAnif\t²٣", max_size=12))
def test_any_text_gives_a_value_or_a_reason(text):
    for field in (*site_fields(PROJECT), *terminal_fields(PROJECT), *quote_fields(PROJECT)):
        with suppress(InputError):
            value = field.kind.parse(text)
            assert field.kind.parse(field.kind.text(value)) == pytest.approx(value)


@given(st.lists(st.text("ab'\"=+-\t\n ", max_size=5), min_size=1, max_size=4))
def test_any_names_survive_the_clipboard(names):
    field = Field("name", "Name", ValueKind(), getter=str)
    assert read_block(copied_text([field], names)) == [[name] for name in names]


RENT = Number(PRICE, "EUR", period="yearly")


@pytest.mark.parametrize(
    ("kind", "text", "value"),
    [
        (MONEY, "0.25 M€", 250_000),
        (MONEY, "4.35k", 4350),
        (RENT, "€400/month", 4800),
        (RENT, "1 200 par trimestre", 4800),
        (Number(PRICE, "EUR", scale=1 / 12, period="monthly"), "4800 p.a.", 4800),
        (Number(PRICE, "CAD"), "$15", 15),
        (Number(PRICE, "credits"), "15 credits", 15),
        (Number(MBPS, "Mbps"), "1GbE", 1000),
        (terminal_fields(PROJECT)[4].kind, "1GbE", "1G"),
    ],
)
def test_amounts_and_rates_are_read_as_an_import_reads_them(kind, text, value):
    assert kind.parse(text) == value


@pytest.mark.parametrize(
    ("kind", "text", "cause"),
    [
        (MONEY, "$400", "the project is in EUR"),
        (MONEY, "400/month", "is monthly"),
        (RENT, "400 one-off", "this amount is yearly"),
        (RENT, "n/a", "not an amount"),
        (Number(PRICE, "EUR", scale=1 / 12), "-€5", "must not be negative"),
    ],
)
def test_an_amount_that_does_not_fit_its_cell_is_refused(kind, text, cause):
    with pytest.raises(InputError, match=cause):
        kind.parse(text)


def test_pasted_headers_give_their_terms_to_the_cells_under_them():
    block = read_block("Id\tMonthly rent\tCapex (k€)\nS1\t400\t0,5\n")
    entries = place_block(block, site_fields(PROJECT), [0], [], [0], 1).entries
    cells = {field.key: texts[0] for field, texts in entries.items()}
    assert (MONEY.parse(cells["opening_cost"]), RENT.parse(cells["per_year"])) == (500, 4800)
    with pytest.raises(InputError, match="would both fill"):
        place_block(read_block("MRC\tAnnual\n1\t12\n"), site_fields(PROJECT), [0], [], [0], 1)


def test_a_gap_in_a_pasted_column_of_prices_is_not_a_price_of_nothing():
    block = read_block("T1\tS1\t500\t4800\nT1\tS2\t500\t\n")
    with pytest.raises(InputError, match="Pasted row 2 has no Rental"):
        place_block(block, quote_fields(PROJECT), [0], [], [], 0)


def test_a_price_field_converts_an_amount_to_its_own_period():
    kinds = {field.key: field.kind for field in site_fields(PROJECT)}
    assert kinds["per_year"].parse("400/month") == 4800
    assert kinds["opening_cost"].parse("5k one-off") == 5000
