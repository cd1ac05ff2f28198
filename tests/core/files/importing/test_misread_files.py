"""Small files with the quirks of real ones, each read rightly or asked about."""

from pathlib import Path

import pytest

from accessnet_gui.core.files.importing.choices import Question
from accessnet_gui.core.files.project_file import load_project

FOLDER = Path(__file__).with_name("misread")
BASE = load_project(FOLDER / "base.accessnet")
USUAL = [(500, 4800), (500, 3600), (500, 2400)]
RENTS = [(0, 4800), (0, 3600), (0, 2400)]


@pytest.mark.parametrize(
    ("name", "choices", "prices"),
    [
        ("monthly-and-annual.csv", {}, USUAL),
        ("contract-total.csv", {}, USUAL),
        ("contract-year.csv", {}, USUAL),
        ("per-quarter.csv", {}, USUAL),
        ("two-one-offs.csv", {}, [(9500, 4800), *USUAL[1:]]),
        ("period-by-row.csv", {}, [(0, 4800), (0, 3000), (900, 0)]),
        ("thousands.csv", {}, RENTS),
        ("merged-cells.xlsx", {}, [(5000, 1000), (5000, 2000), (5000, 3000)]),
        *(
            (
                name,
                {"exchange_rates": {"USD": 0.9, "JPY": 0.006}},
                [(0, 4800), (0, 3240), (0, 2340)],
            )
            for name in ("currency-signs.csv", "currency-column.csv")
        ),
    ],
)
def test_quotes(imported, name, choices, prices):
    quotes = imported(FOLDER / f"quotes-{name}", "quotes", into=BASE, **choices)
    assert [(quote.install, quote.per_year) for quote in quotes] == prices


@pytest.mark.parametrize(
    ("name", "kind", "flag"),
    [
        ("quotes-currency-signs.csv", "quotes", "--exchange USD=RATE"),
        ("quotes-currency-column.csv", "quotes", "--exchange JPY=RATE"),
        ("quotes-distance-table.csv", "quotes", "--column per_year=NAME"),
        ("sites-status-words.csv", "sites", '--map "existing=MEANING"'),
        ("point-in-a-comma-file.csv", "terminals", "--decimal point"),
        ("update-without-positions.csv", "terminals", "--update"),
    ],
)
def test_a_file_in_doubt_is_asked_about(draft, name, kind, flag):
    refusal = draft(FOLDER / name, kind, into=BASE).refusal
    assert isinstance(refusal, Question)
    assert flag in refusal.flags


def test_the_chosen_cost_of_a_distance_table_is_its_only_price(draft):
    path, columns = FOLDER / "quotes-distance-table.csv", {"per_year": "network_cost"}
    result = draft(path, "quotes", into=BASE, columns=columns)
    assert result.first_rows(1) == ["T1 to S1: 24,000 a year"]
    assert '"entry_cost", "exit_cost" and "total_cost"' in result.report.warnings[0].text


def test_a_missing_price_is_never_free(draft):
    result = draft(FOLDER / "quotes-missing-price.csv", "quotes", into=BASE)
    assert result.first_rows(5) == ["T1 to S1: 1,500 once, 2,400 a year", "T1 to S2: not available"]
    assert result.fault_lines(5) == ['row 4, column "install": "NaN" is not an amount.']


@pytest.mark.parametrize(
    ("name", "costs"),
    [
        ("millions", [(250_000, 0), (400_000, 0)]),
        ("monthly-rent", [(15_000, 30_000), (15_000, 1200)]),
        ("opex-per-month", [(15_000, 30_000), (15_000, 1200)]),
    ],
)
def test_sites(imported, name, costs):
    sites = imported(FOLDER / f"sites-{name}.csv", "sites")
    assert [(site.opening_cost, site.per_year) for site in sites] == costs


def test_statuses(imported):
    sites = imported(FOLDER / "sites-status-words.csv", "sites", meanings={"existing": "required"})
    assert [site.status for site in sites] == ["excluded", "required", "required"]


@pytest.mark.parametrize(
    ("name", "choices", "links"),
    [
        ("down-and-up-in-a-cell", {}, ["100M", "1G", "100M"]),
        ("upload-and-download", {}, ["100M", "1G", "10M"]),
        ("point-in-a-comma-file", {"decimal_mark": "."}, ["10M", "2M", "100M"]),
        ("update-without-positions", {"into": BASE, "update": True}, ["100M", "10M", "1G"]),
    ],
)
def test_links(imported, name, choices, links):
    assert [t.link for t in imported(FOLDER / f"{name}.csv", **choices)] == links


@pytest.mark.parametrize(
    ("name", "header", "first"),
    [
        ("name-centro", "CENTRO", "COLEGIO A"),
        ("name-empty-beside-bezeichnun", "bezeichnun", "Kindergarten A"),
        ("name-facility-beside-mcd-name", "facility", "Hospital A"),
        ("name-japanese-sjis", "施設名", "あおば小学校"),
        ("name-korean-cp949", "학교명", "가람초등학교"),
        ("arabic-headers-cp1256", "اسم المدرسة", "مدرسة النور"),
    ],
)
def test_names(draft, name, header, first):
    result = draft(FOLDER / f"{name}.csv")
    assert result.addition.nodes[0].name == first
    assert any(f'Names are from column "{header}"' in note.text for note in result.report.notes)


def test_hidden_rows_are_counted_and_can_be_left_out(draft, imported):
    result = draft(FOLDER / "filtered-rows.xlsx")
    assert result.addition.size == 6
    assert "4 hidden rows" in result.report.warnings[0].text
    assert [t.id for t in imported(FOLDER / "filtered-rows.xlsx", skip_hidden=True)] == ["T1", "T2"]
