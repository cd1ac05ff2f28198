import io
import json
import zipfile

import pytest
import shapefile
import xlsxwriter
from pyproj import CRS

from accessnet_gui.core.errors import InputError
from accessnet_gui.core.files.importing import limits
from accessnet_gui.core.files.project_file import load_project, save_project

POINT = {"type": "Point", "coordinates": [1.444, 43.604]}
FEATURE = {"type": "Feature", "geometry": POINT, "properties": {"name": "Mairie é"}}
PLACEMARK = (
    "<Placemark><name>Mairie é</name><Point>"
    "<coordinates>1.444,43.604,0</coordinates></Point></Placemark>"
)
ROWS = [["name", "lat", "lon"], ["Mairie é", 43.604, 1.444]]


def zipped(members):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, member in members.items():
            archive.writestr(name, member)
    return content.getvalue()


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


def lambert_shapefile():
    parts = {suffix: io.BytesIO() for suffix in ("shp", "shx", "dbf")}
    with shapefile.Writer(**parts) as writer:
        writer.field("name", "C")
        writer.point(574357, 6279565)
        writer.record("Mairie é")
    files = {f"a.{suffix}": part.getvalue() for suffix, part in parts.items()}
    return files | {"a.prj": CRS(2154).to_wkt("WKT1_ESRI").encode()}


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
    "a.zip": zipped(lambert_shapefile() | {"readme.txt": "Hello"}),
}


@pytest.mark.parametrize("name", FILES)
def test_every_format_gives_the_same_terminal(imported, name):
    (terminal,) = imported(FILES[name], name=name)
    assert (terminal.name, round(terminal.x, 3), round(terminal.y, 3)) == (
        "Mairie é",
        1.444,
        43.604,
    )


@pytest.mark.parametrize("name", ["a.xlsx", "a.ods", "a.geojson", "a.kml", "a.kmz", "a.zip"])
def test_a_file_cut_short_is_refused_by_name(draft, name):
    with pytest.raises(InputError, match=f"^{name}: "):
        draft(FILES[name][:-40], name=name)


def test_a_shapefile_needs_no_side_files_but_then_asks_for_its_system(draft, places):
    shapes = lambert_shapefile()["a.shp"]
    assert "--crs" in str(draft(shapes, name="a.shp").refusal)
    assert places(shapes, name="a.shp", crs="EPSG:2154") == [(1.444, 43.604)]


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
