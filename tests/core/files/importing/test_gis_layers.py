"""GeoPackages, MapInfo tables and shapefiles."""

import shutil
import sqlite3
import tempfile
from contextlib import closing

import numpy as np
import pyogrio
import pytest

from accessnet_gui.core.files.gdal import SHAPEFILE, gdal_folder
from accessnet_gui.core.model.errors import InputError
from tests.place_samples import MISREAD, line, point, polygon, square, write_layer, zipped

SUFFIXES = [".gpkg", ".tab", ".mif", ".shp"]
TOULOUSE = point(574357, 6279565)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """With a name beyond ASCII, as the folder for temporary files has too."""
    (folder := tmp_path / "José").mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


def town_hall(folder, suffix, name="Mairie é", **options):
    columns = {"name": [name], "floors": [3], "height": np.array([0.1])}
    return write_layer(folder / f"a{suffix}", [TOULOUSE], columns, "EPSG:2154", **options)


@pytest.mark.parametrize(
    "name",
    ["schools.gpkg", "schools-mif.mif", "schools-mif.mid", "schools-tab.tab", "schools-tab.map"],
)
def test_a_misread_layer_has_six_schools(imported, name):
    schools = imported(MISREAD / name)
    assert [school.name for school in schools] == [f"School {letter}" for letter in "ABCDEF"]
    assert (schools[1].x, schools[1].y) == pytest.approx((1.3413, 47.6113))


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_a_projected_layer_is_read_alone_or_zipped(imported, folder, suffix):
    path = town_hall(folder, suffix)
    files = {file.name: file.read_bytes() for file in folder.iterdir()}
    for content in (path, zipped(files)):
        (hall,) = imported(content)
        assert (hall.name, round(hall.x, 3), round(hall.y, 3)) == ("Mairie é", 1.444, 43.604)
        assert hall.extra == {"floors": "3", "height": "0.1"}
    assert {file.name: file.read_bytes() for file in folder.iterdir()} == files


@pytest.mark.parametrize("suffix", [".gpkg", ".tab", ".mif"])
def test_points_and_areas_are_places_and_lines_are_not(places, folder, suffix):
    shapes = [point(1, 43), polygon(square(2, 44)), line([[1, 43], [2, 44]])]
    path = write_layer(folder / f"a{suffix}", shapes, {"name": list("ABC")})
    assert places(path) == [(1, 43), (2, 44)]


@pytest.mark.parametrize("charset", ["WindowsCyrillic", "Neutral"])
def test_mapinfo_text_is_decoded_as_stated_or_else_as_guessed(imported, folder, charset):
    text = (MISREAD / "schools-mif.mif").read_bytes().replace(b"Neutral", charset.encode())
    (folder / "A.MIF").write_bytes(text)
    (folder / "A.MID").write_bytes(('"Средняя школа"\n' * 6).encode("cp1251"))
    assert imported(folder / "A.MIF")[0].name == "Средняя школа"


@pytest.mark.parametrize("is_stated", [True, False])
def test_shapefile_text_is_decoded_as_stated_or_else_as_guessed(imported, folder, is_stated):
    path = town_hall(folder, ".shp", "Łódź Żabieniec", encoding="cp1250")
    if not is_stated:
        path.with_suffix(".cpg").unlink()
    assert imported(path)[0].name == "Łódź Żabieniec"


def test_a_shapefile_needs_no_side_files_but_then_asks_for_its_system(draft, places, folder):
    shapes = town_hall(folder, ".shp").read_bytes()
    assert "--crs" in str(draft(shapes, name="a.shp").refusal)
    assert places(shapes, name="a.shp", crs="EPSG:2154") == [(1.444, 43.604)]


def test_a_shapefile_with_anothers_table_is_refused(draft, folder):
    other = write_layer(folder / "b.shp", [TOULOUSE] * 2, {"name": ["A", "B"]})
    shutil.copy(other.with_suffix(".dbf"), town_hall(folder, ".shp").with_suffix(".dbf"))
    with pytest.raises(InputError, match="belongs to another shapefile"):
        draft(folder / "a.shp")


@pytest.mark.parametrize(
    ("suffix", "part"),
    [
        (".gpkg",) * 2,
        (".shp",) * 2,
        (".shp", ".dbf"),
        (".tab", ".map"),
        (".tab", ".dat"),
        (".mif", ".mid"),
    ],
)
def test_a_layer_cut_short_is_refused(draft, folder, suffix, part):
    path = write_layer(folder / f"a{suffix}", [point(1, 43)] * 40, {"name": ["A"] * 40})
    content = path.with_suffix(part).read_bytes()
    path.with_suffix(part).write_bytes(content[: len(content) // 2])
    with pytest.raises(InputError, match="cut short"):
        draft(path)


def test_a_mapinfo_table_names_the_file_that_it_lacks(draft, folder):
    town_hall(folder, ".tab").with_suffix(".dat").unlink()
    with pytest.raises(InputError, match=r"\.dat file is missing"):
        draft(folder / "a.tab")


def test_a_tab_file_may_be_a_plain_table(places):
    assert places("lon\tlat\n1.4\t43.6", name="a.tab") == [(1.4, 43.6)]


def test_each_layer_of_places_is_a_sheet(draft, places, folder):
    layers = {"Clinics": point(1, 43), "Roads": line([[1, 43], [2, 44]]), "Masts": point(2, 44)}
    for name, shape in layers.items():
        path = write_layer(folder / "a.gpkg", [shape], {"name": ["A"]}, layer=name)
    assert list(draft(path).refusal.answers) == ["Clinics", "Masts"]
    assert places(path, sheet="Masts") == [(2, 44)]


def test_a_long_number_keeps_its_digits_beside_an_empty_cell(imported, folder):
    columns, gaps = {"cell": [2**60 + 1, 0]}, [np.array([False, True])]
    path = write_layer(folder / "a.gpkg", [point(1, 43)] * 2, columns, field_mask=gaps)
    assert [(t.extra or {}).get("cell") for t in imported(path)] == [str(2**60 + 1), None]


def test_edits_that_a_gis_has_not_yet_merged_are_read(imported, folder):
    path = town_hall(folder, ".gpkg", layer_options={"SPATIAL_INDEX": "NO"})
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.executescript("PRAGMA journal_mode = WAL; UPDATE a SET name = 'Capitole'")
        assert imported(path)[0].name == "Capitole"


@pytest.mark.parametrize(
    "text",
    [
        'Open Table "{}" Hide\nCreate View b As\nSelect name From a',
        'Definition Table\n Type NATIVE\n Fields 1\n Table Char (99) ;\n"\\IsSeamless" = "TRUE"',
        'Definition Table\n File "{}"\n Type "RASTER"',
    ],
    ids=["view", "seamless", "raster"],
)
def test_a_mapinfo_table_is_not_followed_to_another(draft, folder, text):
    other = town_hall(folder, ".tab")
    with pytest.raises(InputError, match="never followed"):
        draft("!table\n!version 300\n" + text.format(other), name="b.tab")


def test_a_geopackage_is_not_followed_to_another_file(draft, folder):
    path, other = town_hall(folder, ".gpkg"), town_hall(folder, ".shp")
    virtual = f"CREATE VIRTUAL TABLE b USING VirtualOGR('{other}')"
    with closing(sqlite3.connect(path, isolation_level=None)) as database:
        database.execute("PRAGMA writable_schema = ON")
        database.execute("INSERT INTO sqlite_master VALUES ('table', 'b', 'b', 0, ?)", [virtual])
    with pytest.raises(InputError, match="never followed"):
        draft(path)


def test_no_other_driver_gets_to_open_a_file(draft, folder):
    source = f"<SrcDataSource>{town_hall(folder, '.gpkg')}</SrcDataSource>"
    text = f'<OGRVRTDataSource><OGRVRTLayer name="a">{source}</OGRVRTLayer></OGRVRTDataSource>'
    (path := folder / "b.shp").write_text(text, encoding="utf-8")
    with gdal_folder(SHAPEFILE), pytest.raises(pyogrio.errors.DataSourceError):
        pyogrio.read_info(path)
    assert pyogrio.read_info(path)["features"] == 1
    with pytest.raises(InputError):
        draft(path)
