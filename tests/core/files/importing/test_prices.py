"""Price sheets as carriers and landlords write them. Each costs 500 once and 4,800 a year."""

import random

import pytest

from accessnet_gui.core.files.importing.choices import ImportChoices, Question
from accessnet_gui.core.files.importing.drafting import draft_import
from accessnet_gui.core.files.importing.readers.source import read_text
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet, StoredNumber
from accessnet_gui.core.model.rows import Quote
from tests.samples import on_a_line

PROJECT = on_a_line([0, 10], [(20, "2M"), (30, "2M"), (40, "2M")])
RIGHT = ["T1 to S1: 500 once, 4,800 a year"]


def listing(header, *rows):
    return f"terminal;site;{header}\n" + "".join(f"T{n};S1;{r}\n" for n, r in enumerate(rows, 1))


def sites(header, *rows):
    return f"id;lat;lon;{header}\n" + "".join(f"P{n};43.6;1.4;{r}\n" for n, r in enumerate(rows, 1))


def drafted(text, choices=None, project=PROJECT, **settings):
    choices = choices or ImportChoices("sites" if "lat;lon" in text else "quotes", **settings)
    if choices.kind == "sites":
        project = project.replace(sites=[], terminals=[])
    return draft_import(read_text(text), project, choices)


def answered(text, *labels):
    """The draft after pressing these answers in turn."""
    result = drafted(text)
    for label in labels:
        result = drafted(text, result.choices.changed(result.refusal.answers[label]))
    return result


@pytest.mark.parametrize(
    "text",
    [
        listing(
            "Frais d'installation;Loyer mensuel HT;Durée (mois);Coût total", "500;400;36;14900"
        ),
        listing("Einmalentgelt;Monatsentgelt;Laufzeit;Gesamtkosten", "500;400;36;14900"),
        listing("Bereitstellung;Miete pro Quartal", "500,-;1.200,00 €"),
        listing("Alta;Cuota semestral;Permanencia", "500;2400;24"),
        listing("Contributo attivazione;Canone annuo", "500;4800"),
        listing("初期費用;月額料金", "500;400"),
        listing("Подключение;Абонентская плата в месяц", "500;400"),
        listing("Connection;Rental p.a.", "€500;4.8k"),
        listing("Set-up (kEUR);Rent ('000 EUR/yr)", "0.5;4.8"),
        listing("NRC;Port MRC;Access MRC", "500;100;300"),
        listing("NRC;Port MRC;Access MRC;Total MRC", "500;100;300;400"),
        listing("Install;Annual rental;Monthly maintenance", "500;4200;50"),
        listing("NRC;Monthly;Quarterly;Annual;First year cost", "500;400;1200;4800;5300"),
        listing("NRC;Monthly;Annual", "500;;4800"),
        listing("NRC;MRC (USD);MRC (EUR)", "500;440;400"),
        listing("Install;Price;Unit", "500;4.8;k€/year"),
        listing("Alta;Precio;Periodo", "500;400;mes"),
        listing("Install;Price;Per", "500;400;month"),
        listing("Install;Price", "500;400 EUR/month + VAT"),
        listing("Install date;Price year;Install;MRC;Availability", "2026-03-01;2026;500;400;99.9"),
        "All amounts in k€\n" + listing("Install;Annual", "0.5;4.8"),
        listing("Install;Annual", "0.5;4.8") + "All prices are in thousands of euros\n",
        "terminal;site;Install;Rent\n;;EUR;EUR/month\nT1;S1;500;400\n",
        "Terminal;Site;Price;\n;;One-off;Monthly\nT1;S1;500;400\n",
        "Price list;Price list;Price list;Price list\nTerminal;Site;Price;Price\n"
        "Terminal;Site;One-off;Monthly\nT1;S1;500;400\n",
        ";;One-off;;Monthly;\nTerminal;Site;Line;Router;Line;Router\nT1;S1;400;100;300;100\n",
        ";S1;;S2;\nTerminal;NRC;MRC;NRC;MRC\nT1;500;400;;\n",
        listing("NRC;MRC", "500;400") + "Valid in May;" * 4,
        "Terminal;S1 NRC;S1 MRC\nT1;500;400\n",
        "Terminal;Charge;S1;S2\nT1;NRC;500;\nT1;MRC;400;\n",
        "terminal;site;item;amount\nT1;S1;Installation;500\nT1;S1;Monthly rental;400\n",
    ],
)
def test_a_sheet_that_leaves_no_doubt_is_read(text):
    result = drafted(text)
    assert (result.refusal, result.to_skip, result.first_rows(5)) == (None, "", RIGHT)


@pytest.mark.parametrize(
    ("text", "answers"),
    [
        (listing("NRC;Monthly;Annual", "500;400;5000"), ['Use "Monthly" only']),
        (listing("NRC;MRC 12m;MRC 36m", "500;450;400"), ['Use "MRC 36m" only']),
        (listing("NRC;ECC;MRC", "300;200;400"), ["Add them"]),
        (listing("NRC;MRC;Discount", "500;400;10%"), ["They already allow for it"]),
        (listing("NRC;MRC;Rent per km", "500;400;20"), ["They already allow for it"]),
        (listing("Install;Rent", "500;1200"), ["They are quarterly"]),
        (listing("Install;Price", "500;400"), ["They are monthly"]),
        (listing("Install;Monthly rent;Maintenance", "500;350;600"), ["It is paid each year"]),
        (listing("Install;Kodi ya mwezi", "500;400"), ["It is paid each month"]),
        (listing("Ufungaji;Monthly", "500;400"), ["It is paid once"]),
        (
            listing("Install;1 Year;3 Year", "500;450;400"),
            ["It is not a price", "It is paid each month"],
        ),
        (listing("Install;Monthly rent;Billing", "500;400;Quarterly"), ["They are all monthly"]),
        (listing("Install;Monthly rent;Billing", "500;1200;Quarterly"), ['As "Billing" says']),
        (listing("Capex (k€);Annual rent", "0.5;4.8"), ["It is 4,800"]),
        (listing("Install;Monthly price (list)", "500;400"), ["They are in EUR"]),
        (listing("Install;Fee A;Fee B", "500;400;450"), ["Fee A", "They are monthly"]),
        (listing("Install;Rent A;Rent B", "500;450;400"), ["Rent B", "They are monthly"]),
    ],
)
def test_a_sheet_in_doubt_is_asked_about_until_it_is_right(text, answers):
    assert answered(text, *answers).first_rows(5) == RIGHT


@pytest.mark.parametrize(
    "text",
    [
        listing("Install;Total contract value;Term", "500;14900;36"),
        listing("Install;Contract price", "500;14400"),
        listing("Install;MRC before tax", "500;400"),
        listing("Install;MRC (term 36)", "500;400"),
        "Thousand Oaks\n" + sites("Cost", "15000"),
        listing("Price;Term", "400;1 month", "4800;12 months"),
        listing("Price;Recurring", "4000;yes", "900;no"),
        sites("Capex;Currency", "15000;USD"),
        listing("Install;Bi-monthly fee", "500;800"),
        listing("Install;Rent per 3 years", "500;14400"),
        listing("Install;Price;Frequency", "500;400;M"),
        listing("MRC;Notes", "400;", "300;ok", "1200;per quarter"),
        listing("MRC;Notes", "400;", "300;ok", "1200;price in USD"),
        listing("Monthly price (Ksh)", "40000"),
        listing("Annual rent (m)", "0.0048"),
        "Currency:;GBP\n" + listing("MRC", "400"),
        "Kodi;S1;S2\nT1;4000;9000\n",
        sites("Cost;Rent", "15000;2500"),
        sites("Opening cost ($)", "15000"),
    ],
)
def test_other_doubts_are_questions_too(text):
    assert isinstance(drafted(text).refusal, Question)


def test_dollars_need_a_rate_unless_they_are_the_projects_own():
    text = listing("NRC;MRC", "$500;US$ 400")
    assert drafted(text, project=PROJECT.replace(currency="USD")).first_rows(1) == RIGHT
    assert "in USD." in str(drafted(text, project=PROJECT.replace(currency="CAD")).refusal)
    halved = drafted(text, exchange_rates={"usd": 0.5}).first_rows(1)
    assert halved == ["T1 to S1: 250 once, 2,400 a year"]


def test_amounts_without_a_currency_beside_foreign_ones_are_asked_about():
    text, rates = listing("NRC;MRC (USD)", "1000;800"), {"USD": 0.5}
    assert "--currency" in drafted(text, exchange_rates=rates).refusal.flags
    assert drafted(text, exchange_rates=rates, currency="USD").first_rows(1) == RIGHT


def test_each_charge_may_have_its_own_column_of_currencies():
    text = listing("NRC;Currency;MRC;Currency", "500;EUR;800;USD")
    assert drafted(text, exchange_rates={"USD": 0.5}).first_rows(1) == RIGHT


def test_a_currency_that_only_a_cells_format_shows_counts():
    rows = [["terminal", "site", "MRC"], ["T1", "S1", StoredNumber.of_money("400", "£")]]
    assert draft_import(
        [SourceSheet("", rows)], PROJECT, ImportChoices("quotes")
    ).report.missing_rates == ["£"]


@pytest.mark.parametrize("cell", ["", "-", "TBC", "#N/A", "#DIV/0!", "NaN", "from 400", "-5", "5%"])
def test_an_amount_that_is_missing_or_unreadable_makes_its_row_bad(cell):
    for text in (
        listing("NRC;MRC", "500;400", f"{cell};400", f"500;{cell}"),
        sites("Capex;Monthly rent", "500;400", f"500;{cell}", f"600;{cell}"),
    ):
        result = drafted(text)
        assert (result.addition.size, sorted(result.report.faults)) == (1, [1, 2])


def test_a_column_of_prices_that_are_all_unknown_is_not_free():
    assert drafted(listing("Installation;MRC", "TBC;400", "TBC;300")).addition is None


def test_an_empty_price_is_nothing_if_the_user_or_the_cell_says_so():
    result = drafted(listing("NRC;MRC", ";400", "waived;400", "500;400"), empty_as_zero=True)
    assert [quote.install for quote in result.addition.project.quotes] == [0, 0, 500]


def test_half_of_a_price_in_two_rows_is_not_imported():
    rows = "T1;S1;NRC;500\nT1;S1;MRC;400\nT2;S1;NRC;500\nT2;S1;MRC;TBC\n"
    assert drafted(f"terminal;site;type;amount\n{rows}").first_rows(5) == RIGHT


def test_a_refused_column_does_not_return_as_another_field():
    result = drafted(
        listing("Setup fee;Monthly cost;Annual rent", "500;9;4800"), columns={"per_month": ""}
    )
    assert result.first_rows(1) == RIGHT
    assert '"Monthly cost" looks like money' in result.report.warnings[0].text
    result = drafted(listing("Setup fee;Install fee;MRC", "1;2;400"), columns={"install": ""})
    assert result.first_rows(1) == ["T1 to S1: 4,800 a year"]


def test_named_columns_are_added_and_scaled():
    text, columns = listing("a;b;c", "0.3;0.2;4.8"), {"install": "a+b", "per_year": "c"}
    assert drafted(text, columns=columns, scales={"": 1000}).first_rows(1) == RIGHT


def test_an_update_keeps_the_part_of_a_quote_that_it_leaves_out():
    project = PROJECT.replace(quotes=[Quote(terminal="T1", site="S1", install=500, per_year=1)])
    assert drafted(listing("MRC", "400"), project=project, update=True).first_rows(1) == RIGHT


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Capex;Opex", "500;4800"),
        ("Coût d'ouverture (M€);Loyer mensuel", "0.0005;400"),
        ("Investitionskosten (TEUR);Betriebskosten pro Monat (EUR)", "0.5;400"),
        ("Site cost;Rent per quarter;Power per month;5-year TCO", "500;900;100;24500"),
        (
            "cost;per_year;annual visitors;year built;PM;State;Area;fee",
            "500;4800;9000;1998;7;PA;RM12;yes",
        ),
    ],
)
def test_sites_are_costed_by_the_same_reading(header, row):
    assert drafted(sites(header, row)).first_rows(1) == ["P1: 500 once, 4,800 a year"]


def test_a_title_that_is_not_about_prices_gives_them_no_period():
    assert drafted("Annual report\n" + sites("Cost", "500")).first_rows(1) == ["P1: 500 once"]


def test_postcodes_are_not_amounts():
    result = drafted(sites("Cost;Post", "500;M33 6RS", "500;M16 0EX"))
    assert (result.refusal, result.report.warnings) == (None, [])


ONCE = ["NRC", "Installation", "One-off fee", "Frais de mise en service", "Einmalig", "Ufungaji"]
RENTS = {
    1: ["Annual rent", "Price p.a.", "Jahresmiete", "Cuota anual", "per year"],
    2: ["Half-yearly rent", "Loyer semestriel"],
    4: ["Per quarter", "Quarterly charge", "Canone trimestrale", "Cost/qtr"],
    12: ["MRC", "Monthly cost", "Loyer mensuel", "Prijs per maand", "Rent/mo", "月額"],
}
PERIOD_CELLS = {1: "per year", 2: "semi-annual", 4: "quarterly", 12: "/month"}
SCALES = {1: [""], 1000: ["k", "thousand", "Tsd."], 1_000_000: ["million", "Mio."]}
RATES = {"EUR": 1, "€": 1, "USD": 0.5, "£": 2}
DECOYS = {"Term (months)": "36", "Year": "2026", "Total contract cost": "99000", "km": "12.5"}


def random_sheet(rng):
    """A sheet of known amounts, each of whose terms stands in a place of its own."""
    times, scale = rng.choice(list(RENTS)), rng.choice(list(SCALES))
    terms = {"period": PERIOD_CELLS[times], "scale": rng.choice(SCALES[scale])}
    terms["currency"] = currency = rng.choice(list(RATES))
    layout = rng.choice(["list", "list", "matrix", "sites"])
    places = ["cell", "column", "title", *["header"] * 2 * (layout != "matrix")]
    where = {name: rng.choice(places) for name in terms}
    is_comma, has_once = rng.random() < 0.5, layout != "matrix" and rng.random() < 0.7

    def said(place, *names):
        return " ".join(
            terms[n] for n in names or ("scale", "currency", "period") if where[n] == place
        )

    def cell(amount, *names):
        digits = f"{amount / scale / RATES[currency]:,.8f}".rstrip("0") + "00"
        digits = digits.translate(str.maketrans(",.", ".,")) if is_comma else digits
        return f"{digits} {said('cell', *names)}"

    known = [(50 * rng.randrange(1, 400) * has_once, 120 * rng.randrange(30, 900)) for _ in "123"]
    rent = rng.choice(RENTS[times]) if where["period"] == "header" else "Price"
    header = "S1" if layout == "matrix" else f"{rent} {said('header', 'scale', 'currency')}"
    columns = {header: [cell(yearly / times) for _, yearly in known]}
    if has_once:
        header = f"{rng.choice(ONCE)} {said('header', 'scale', 'currency')}"
        columns[header] = [cell(once, "scale", "currency") for once, _ in known]
    columns |= {n: [terms[n]] * 3 for n in terms if where[n] == "column" and terms[n]}
    if layout != "matrix":
        columns |= {name: [DECOYS[name]] * 3 for name in rng.sample(list(DECOYS), 2)}
    columns["id" if layout == "sites" else "terminal"] = ["T1", "T2", "T3"]
    columns |= {"site": ["S1"] * 3} if layout == "list" else {}
    order = rng.sample(list(columns), len(columns))
    place = ["lat;lon", *["43.6;1.4"] * 3] if layout == "sites" else [""] * 4
    rows = [order, *zip(*(columns[name] for name in order), strict=True)]
    lines = [";".join(filter(None, (*row, end))) for row, end in zip(rows, place, strict=True)]
    title = [f"Prices {said('title')}", ""] if said("title").strip() else []
    return "\n".join(title + lines), known


def test_known_amounts_in_any_layout_come_back_or_are_asked_about():
    rng, read, tries = random.Random(0), 0, 300
    for _ in range(tries):
        text, known = random_sheet(rng)
        result = drafted(text, exchange_rates={"USD": 0.5, "GBP": 2})
        if isinstance(result.refusal, Question):
            continue
        assert (result.refusal, result.to_skip) == (None, ""), text
        project = result.addition.project
        found = [(q.install, q.per_year) for q in project.quotes] or [
            (site.opening_cost * bool(known[0][0]), site.per_year) for site in project.sites
        ]
        assert found == [pytest.approx(amounts) for amounts in known], text
        read += 1
    assert read > 0.8 * tries
