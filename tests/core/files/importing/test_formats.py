import gzip
import io
import json
import random

import pytest
import xlsxwriter

from accessnet_gui.core.files.importing import limits
from accessnet_gui.core.files.importing.readers.source import read_file
from accessnet_gui.core.files.project_file import load_project, save_project
from accessnet_gui.core.model.errors import InputError
from tests.place_samples import MISREAD, zipped

POINT = {"type": "Point", "coordinates": [1.444, 43.604]}
FEATURE = {"type": "Feature", "geometry": POINT, "properties": {"name": "Mairie é"}}
PLACEMARK = (
    "<Placemark><name>Mairie é</name><Point>"
    "<coordinates>1.444,43.604,0</coordinates></Point></Placemark>"
)
ROWS = [["name", "lat", "lon"], ["Mairie é", 43.604, 1.444]]


def workbook(**sheets):
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in enumerate(rows):
                sheet.write_row(number, 0, row)
    return content.getvalue()


def open_document(rows, repeats=1):
    def cell(value):
        kind = f'"float" office:value="{value}"' if isinstance(value, float) else '"string"'
        return (
            f'<table:table-cell table:number-columns-repeated="{repeats}" office:value-type={kind}>'
            f"<text:p>{value}</text:p></table:table-cell>"
        )

    body = "".join(
        f'<table:table-row table:number-rows-repeated="{repeats}">{"".join(map(cell, row))}'
        "</table:table-row>"
        for row in rows
    )
    return zipped(
        {
            "mimetype": "application/vnd.oasis.opendocument.spreadsheet",
            "META-INF/manifest.xml": "<manifest:manifest></manifest:manifest>",
            "content.xml": f'<office:spreadsheet><table:table table:name="A">{body}</table:table>'
            "</office:spreadsheet>",
        }
    )


FILES = {
    "a.xlsx": workbook(Notes=[["Read me"]], Data=ROWS),
    "a.ods": open_document(ROWS),
    "page.xls": "<table><tr><th>name<th>lat<th>lon<tr><td>Mairie é<td>43.604<td>1.444</table>",
    "a.geojson": json.dumps({"type": "FeatureCollection", "features": [FEATURE]}),
    "a.geojsonl": json.dumps(FEATURE) + "\n",
    "records.json": json.dumps({"results": [dict(zip(*ROWS, strict=True))]}),
    "a.kml": f"<kml><Document>{PLACEMARK}<Placemark><LineString/></Placemark></Document></kml>",
    "a.kmz": zipped({"inner.kml": f"<kml>{PLACEMARK}</kml>", "icon.png": b"\x89PNG"}),
    "a.gpx": '<gpx><wpt lat="43.604" lon="1.444"><name>Mairie é</name></wpt></gpx>',
    "a.zip": zipped({"a.geojson": json.dumps(FEATURE), "readme.txt": "Hello"}),
    "a.csv.gz": gzip.compress("name,lat,lon\nMairie é,43.604,1.444".encode()),
}


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same_terminal(imported, name):
    (terminal,) = imported(FILES[name], name=name)
    assert (terminal.name, round(terminal.x, 3), round(terminal.y, 3)) == (
        "Mairie é",
        1.444,
        43.604,
    )


@pytest.mark.parametrize(
    "name", ["a.xlsx", "a.ods", "a.geojson", "a.kml", "a.kmz", "a.zip", "a.csv.gz"]
)
def test_a_file_cut_short_is_refused_by_name(draft, name):
    with pytest.raises(InputError, match=f"^{name}: "):
        draft(FILES[name][:-40], name=name)


@pytest.mark.parametrize("encoding", [None, "latin-1"])
@pytest.mark.parametrize(
    "content",
    [
        b"%PDF-1.4\nlat,lon\n43.6,1.4\n",
        b"lat,lon\n43.6,1.4\n" * 300 + random.Random(1).randbytes(9_000),
        b"fgb\3fgb\0" + b"name\0\0\0\0" * 50,
        random.Random(2).randbytes(500),
        bytes(byte for number in range(500) for byte in (number % 30, 0)),
    ],
    ids=["pdf", "text first", "zeros", "random", "like utf-16"],
)
def test_a_binary_file_of_an_unknown_kind_is_never_read_as_text(tmp_path, content, encoding):
    (path := tmp_path / "a.csv").write_bytes(content)
    with pytest.raises(InputError, match="not a kind of file that can be imported"):
        read_file(path, encoding)


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("name-japanese-sjis.csv", "あおば小学校"),
        ("name-korean-cp949.csv", "가람초등학교"),
        ("arabic-headers-cp1256.csv", "مدرسة النور"),
    ],
)
def test_a_misread_file_is_decoded_in_its_own_code_page(name, text):
    assert text in read_file(MISREAD / name)[0].rows[1]


@pytest.mark.parametrize(
    ("page", "header", "names"),
    [
        ("euc-jp", "名称,緯度,経度", "中央図書館 さくら小学校"),
        ("gbk", "名称,纬度,经度", "北京站 上海站"),
        ("gbk", "name,lat,lon", "鹃煌财当 郴镜剐架"),
        ("cp949", "name,lat,lon", "서울 부산 춘천"),
        ("big5", "name,lat,lon", "台北車站 高雄 台中"),
        ("cp1255", "name,lat,lon", "ירושלים חיפה אשדוד"),
        ("cp1251", "name,lat,lon", "МОСКВА ТВЕРЬ"),
        ("koi8-r", "Название,Широта,Долгота", "Школа Лицей"),
        ("cp1253", "name,lat,lon", "ΑΘΗΝΑ ΠΑΤΡΑ ΛΑΡΙΣΑ"),
        ("cp874", "ชื่อ,ละติจูด,ลองจิจูด", "โรงเรียนบ้านนา โรงเรียนวัดใหม่"),
    ],
)
def test_a_few_words_are_enough_to_tell_a_code_page(draft, page, header, names):
    text = header + "".join(f"\n{name},35.1,135.2" for name in names.split())
    result = draft(text.encode(page))
    assert (result.table.columns[0], result.addition.nodes[0].x) == (names.split(), 135.2)


def test_a_kml_description_table_gives_columns(imported):
    ash, birch = imported(MISREAD / "description-table.kml")
    assert (ash.name, ash.link, birch.link) == ("Ash & Oak", "100M", "1G")
    assert "A1" in (ash.id, *ash.extra.values())


@pytest.mark.parametrize(
    "description",
    [
        "<![CDATA[<html><head><style>a</style></head><table><tr><td>Mairie</td></tr><tr><td><table>"
        "<tr><td>Owner</td><td>A &amp; B</td></tr><tr><td>Floors</td><td>3</td></tr>"
        "<tr><td>Note</td><td>&lt;Null&gt;</td></tr></table></td></tr></table></html>]]>",
        "<table><tr><th colspan='2'>Attributes</th></tr><tr><th>Owner:</th><td>A &amp; B</td></tr>"
        "<tr><th>Floors</th><td>3</td></tr></table>",
        "<![CDATA[<table><tr><th>Owner<th>Floors<tr><td>A &amp; B<td>3</table>]]>",
        "<![CDATA[<table><tr><th>Field<th>Value<tr><td>Owner<td>A &amp; B<tr><td>Floors<td>3"
        "</table>]]>",
        "<![CDATA[<b>Owner</b> = A &amp; B<br/><b>Floors</b> = 3]]>",
    ],
    ids=["nested", "unquoted", "across", "headed", "lines"],
)
def test_a_kml_description_gives_columns_in_any_layout(imported, description):
    placemark = PLACEMARK.replace("<Point>", f"<description>{description}</description><Point>")
    (terminal,) = imported(f"<kml>{placemark}</kml>")
    terminal.extra.pop("description", None)
    assert terminal.extra == {"Owner": "A & B", "Floors": "3"}


def test_two_sheets_of_places_are_asked_about_unless_one_is_named_for_the_kind(draft, imported):
    other = [ROWS[0], ["Exchange", 43.7, 1.5]]
    content = workbook(North=ROWS, South=other)
    assert "--sheet" in str(draft(content).refusal)
    assert imported(content, sheet="south")[0].name == "Exchange"
    assert imported(workbook(Terminals=ROWS, Sites=other), "sites")[0].name == "Exchange"


def test_extra_columns_survive_saving_as_text(draft, tmp_path):
    content = workbook(A=[[*ROWS[0], "id", "area", "note"], [*ROWS[1], 1.5, 1.234, "1+1"]])
    save_project(draft(content).addition.project, tmp_path / "a.accessnet")
    (terminal,) = load_project(tmp_path / "a.accessnet").terminals
    assert (terminal.id, terminal.extra) == ("1.5", {"area": "1.234", "note": "1+1"})


def test_a_feature_without_a_position_is_a_bad_row(draft):
    result = draft(json.dumps([FEATURE, FEATURE | {"geometry": None}]))
    assert result.fault_lines(5) == ['feature 2, column "geometry x": It is empty.']


@pytest.mark.parametrize("entity", ['"Mairie"', 'SYSTEM "other.txt"'])
def test_xml_entities_are_never_expanded(draft, entity):
    text = f"<!DOCTYPE kml [<!ENTITY e {entity}>]><kml>{PLACEMARK.replace('é', '&e;')}</kml>"
    with pytest.raises(InputError, match="never expanded"):
        draft(text, name="a.kml")


@pytest.mark.parametrize(
    ("content", "limit"),
    [
        ("lat,lon\n" + "1,2\n" * (limits.MAX_ROWS + 5), "1,000,000 rows"),
        ("a," * 20_000, "16,384 columns"),
        ("[" * 200_000, "100 levels"),
        ("<kml>" + "<Folder>" * 200, "100 levels"),
        (open_document(ROWS, repeats=5_000), "30,000,000 cells"),
        (workbook(A=[["a"], *[[]] * 50_000, [*[None] * 5_000, "far"]]), "30,000,000 cells"),
    ],
    ids=["rows", "columns", "json", "xml", "ods", "xlsx"],
)
def test_a_file_over_a_limit_is_refused(draft, content, limit):
    with pytest.raises(InputError, match=limit):
        draft(content)


def test_an_archive_is_refused_by_the_size_that_it_would_unpack_to(draft):
    content = bytearray(FILES["a.kmz"])
    size_at = content.index(b"PK\x01\x02") + 24
    content[size_at : size_at + 4] = (limits.MAX_UNPACKED_BYTES + 1).to_bytes(4, "little")
    with pytest.raises(InputError, match="500 MB"):
        draft(bytes(content))
