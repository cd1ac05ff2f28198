"""Tables as people really save them give the same result as clean ones."""

import pytest

CLEAN = """id,name,lat,lon,link
007,École Jaurès,43.6045,1.4442,10M
008,Hôpital d'Albi,43.9289,2.1464,1G
009,Lycée,44.0176,-0.355,2M
"""
HEADER, *ROWS = CLEAN.splitlines(keepends=True)
BODY = "".join(ROWS)
CONTINENTAL = CLEAN.replace(",", ";").replace(".", ",")


@pytest.mark.parametrize(
    "content",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("cp1252"),
        CLEAN.encode("mac-roman"),
        CLEAN.encode("utf-16-le"),
        CLEAN.replace(",", "\t").encode("utf-16"),
        CLEAN.replace("\n", "\r"),
        CLEAN.replace(",", " , "),
        CLEAN.replace(",", "|"),
        CLEAN.replace("\n", ",\n") + ",,,,,\n",
        CLEAN.replace("007", '="007"'),
        CLEAN.replace("É", "E\u0301").replace("e J", "e\xa0J"),
        CONTINENTAL,
        "".join(f'"{line}"\n' for line in CLEAN.splitlines()),
        "sep=;\n" + CONTINENTAL,
        "Schools, by latitude and longitude\nVersion,1.2\n\n" + CLEAN,
        HEADER.upper() + "\n" + ROWS[0] + "  \n" + HEADER.upper() + ROWS[1] + ROWS[2],
        HEADER + ",,deg,deg,Mbps\n" + BODY,
        HEADER + ",,-,-,\n" + BODY,
        "id,name,Position,,link\n,,lat,lon,\n" + BODY,
        CLEAN + "Total,,131.551,3.2356,\nSource: the town hall\n",
        "```csv\n" + CLEAN + "```\n",
        "Kennung,Bezeichnung,Breitengrad,Längengrad,Bandbreite\n" + BODY,
        "identifiant,Nom,Latitude (°),Longitude (°),Débit\n" + BODY,
        "Código,Nombre,Latitud,Longitud,Velocidad\n" + BODY,
        "Kod,Nazwa,Szerokość geogr.,Długość geogr.,Przepustowość\n" + BODY,
        "Код,Название,Широта,Долгота,Скорость\n" + BODY,
        "SITEID,SCHOOLNAME,decimalLatitude,decimalLongitude,LinkType\n" + BODY,
    ],
)
def test_a_variant_gives_the_same_terminals(imported, content):
    terminals = imported(content)
    assert [(t.id, t.name, t.x, t.y, t.link, t.extra) for t in terminals] == [
        ("007", "École Jaurès", 1.4442, 43.6045, "10M", None),
        ("008", "Hôpital d'Albi", 2.1464, 43.9289, "1G", None),
        ("009", "Lycée", -0.355, 44.0176, "2M", None),
    ]


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Łódź Śródmieście", "cp1250"), ("Школа номер один", "cp1251"), ("Şişli Çağlayan", "cp1254")],
)
def test_a_guessed_code_page_is_announced(draft, name, encoding):
    result = draft(f"name;lat;lon\n{name};51,7;19,4\n".encode(encoding))
    assert result.addition.nodes[0].name == name
    assert result.report.notes[0].flag == "--encoding"


def test_a_place_called_total_is_no_total(imported):
    text = "name,lat,lon\nShell,43.6,1.4\nEsso,43.7,1.5\nTotal,43.8,1.6\n"
    assert [t.name for t in imported(text)] == ["Shell", "Esso", "Total"]


def test_bad_rows_are_listed_by_their_number_in_the_file(draft):
    result = draft("Title\n\nname,lat,lon\nA,43.6,1.4\nB,143.6,1.4\n\nC,,1.4\nD,43.6,1.5\n")
    assert result.addition.size == 2
    assert result.fault_lines(5) == [
        'row 5, column "lat": 143.6 is not a latitude. Are the longitude and latitude swapped?',
        'row 7, column "lat": It is empty.',
    ]


def test_decimal_commas_between_commas_are_not_misread(draft):
    result = draft("name,lat,lon\nA,43,6,1,4\nB,43.7,1.5\n")
    assert "5 cells, but the header has 3" in result.report.faults[0]


def test_a_stray_quotation_mark_swallows_no_rows(draft):
    result = draft('name,lat,lon\n"A,43.6,1.4\nB,43.7,1.5\n"C, annexe",43.8,1.6\n')
    assert [t.name for t in result.addition.nodes.values()] == ["A", "B", "C, annexe"]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("name,lat,lon\n", "no rows"), ("name,street\nA,High Street\n", "--x COLUMN --y COLUMN")],
)
def test_a_table_without_places_is_refused(draft, text, cause):
    assert cause in str(draft(text).refusal)


def test_the_header_row_and_columns_can_be_named(places, draft):
    text = "Survey,2021\nalpha,beta\n43.6,1.4\n"
    assert places(text, columns={"x": "BETA", "y": "alpha"}) == [(1.4, 43.6)]
    assert places(text, header_row=2, columns={"x": "2", "y": "A"}) == [(1.4, 43.6)]
    assert 'Did you mean "beta"?' in str(draft(text, header_row=2, columns={"x": "betta"}).refusal)
