from io import BytesIO
from zipfile import ZipFile

import pytest
from python_calamine import CalamineWorkbook

from accessnet_gui.core.files.exporting import worksheet
from accessnet_gui.core.files.exporting.workbook_file import encode_workbook
from accessnet_gui.core.model.errors import InputError
from tests.export_samples import AWKWARD_NAMES, named, valley_export


def sheets(export_data):
    book = CalamineWorkbook.from_filelike(BytesIO(encode_workbook(export_data)))
    return {name: book.get_sheet_by_name(name).to_python() for name in book.sheet_names}


def column(rows, title):
    return [row[rows[0].index(title)] for row in rows[1:] if row[0] not in ("", "Total")]


@pytest.fixture(scope="module")
def book():
    return sheets(valley_export())


def test_summary_gives_cost_saving_and_gap_as_numbers(book):
    facts = {row[0]: row[1] for row in book["Summary"]}
    assert facts["Total cost"] == 44_300
    assert facts["Saving over standard practice"] == 17_000
    assert facts["Proven gap"] == pytest.approx(300 / 44_000)


@pytest.mark.parametrize("sheet", ["Sites", "Bill of materials", "Bill by site"])
def test_rows_and_their_total_both_equal_the_plan_under_discounting(sheet):
    export_data = valley_export(horizon_years=7, discount_rate=0.08, quotes=())
    rows, total = sheets(export_data)[sheet], pytest.approx(export_data.plan.cost.total)
    assert sum(column(rows, "Total (EUR)")) == total
    assert rows[-1][rows[0].index("Total (EUR)")] == total


def test_links_add_up_to_their_part_of_the_cost(book):
    assert column(book["Links"], "Total (EUR)") == [2_100] * 3
    assert column(book["Links"], "Priced by") == ["quote"] * 3


def test_comparison_starts_with_the_exported_plan(book):
    assert column(book["Comparison"], "Method") == ["Automatic (this plan)", "Standard practice"]
    assert column(book["Comparison"], "Total (EUR)") == [44_300, 61_300]


def test_equipment_to_buy_stands_apart_from_that_reused(book):
    assert column(book["Sites"], "Name") == ["Albi", "Castres", "Rodez"]
    assert column(book["Sites"], "Routers to buy") == ["", "1 × A", ""]
    assert column(book["Sites"], "Routers reused") == ["1 × A", "", ""]
    assert column(book["Routers"], "Router reused") == ["yes", "no"]
    assert ["Router", "A", 1, 1, 6_000, 0, 6_000] in book["Bill of materials"]


def test_assumptions_hold_the_settings_and_the_catalogue(book):
    starts = [row[:5] for row in book["Assumptions"]]
    assert ["Horizon", 2, "years", "", ""] in starts
    assert ["Quoted pairs", 9, "", "", ""] in starts
    assert ["A", "all", 12, 384, 6_000] in starts


def test_imported_columns_return_as_numbers_unless_a_zero_would_be_lost(book):
    assert column(book["Links"], "pupils") == [120, "", ""]
    assert column(book["Links"], "code") == ["", "081", ""]
    assert column(book["Links"], "Terminal id")[0] == "007"
    assert column(book["Sites"], "owner") == ["", "", "Town"]


@pytest.mark.parametrize(
    ("texts", "cells"),
    [
        (["120", "NA", "-3.5"], [120, "NA", -3.5]),
        (["12.0", "#N/A", "0.25"], [12, "#N/A", 0.25]),
        (["12.50", "unknown", "3.00"], [12.5, "unknown", 3]),
        (["120", "NA", "081"], ["120", "NA", "081"]),
        (["1.1", "1.10"], ["1.1", "1.10"]),
        (["12", "12A"], ["12", "12A"]),
    ],
)
def test_imported_numbers_stay_numbers_beside_words_but_not_beside_codes(texts, cells):
    assert column(sheets(named(*texts))["Links"], "note") == cells


def test_names_are_never_formulas_or_markup():
    export_data = named(*AWKWARD_NAMES, "bell\x07")
    links = sheets(export_data)["Links"]
    assert column(links, "Name") == column(links, "note") == [*AWKWARD_NAMES, "bell␇"]
    with ZipFile(BytesIO(encode_workbook(export_data))) as parts:
        assert not any(b"<f>" in parts.read(name) for name in parts.namelist())


def test_empty_project_totals_nothing():
    assert sheets(named())["Summary"][1][:2] == ["Total cost", 0]


def test_table_beyond_a_sheets_size_is_refused_rather_than_cut(monkeypatch):
    monkeypatch.setattr(worksheet, "MOST_ROWS", 30)
    with pytest.raises(InputError, match="too large for a workbook"):
        encode_workbook(named(*"abcdefghij"))
