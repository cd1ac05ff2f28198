import numpy as np
import pyogrio
import pytest
from msgspec.structs import replace
from pyogrio import raw

from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.encoding import encode_plan
from accessnet_gui.core.files.importing.choices import ImportChoices
from accessnet_gui.core.files.importing.drafting import draft_import
from accessnet_gui.core.files.importing.readers.source import read_file
from accessnet_gui.core.model.defaults import new_project
from tests.export_samples import AWKWARD_NAMES, named, valley, valley_export
from tests.place_samples import line


@pytest.fixture
def saved(tmp_path):
    def saved(export_data, chosen=formats.GEOPACKAGE):
        path = tmp_path / f"José{chosen.suffix}"
        assert formats.format_of(path) is chosen
        path.write_bytes(encode_plan(export_data, chosen))
        return path

    return saved


def columns(path, layer=None):
    about, _, geometries, values = raw.read(path, layer)
    return dict(zip(about["fields"], values, strict=True)) | {"": geometries}


def test_there_is_a_layer_each_for_links_terminals_and_sites(saved):
    path = saved(valley_export())
    assert dict(pyogrio.list_layers(path)) == {
        "links": "LineString",
        "terminals": "Point",
        "sites": "Point",
    }
    links, sites = columns(path, "links"), columns(path, "sites")
    assert links[""][0] == line([[1.9, 43.9], [2.15, 43.93]])
    assert (links["total"].sum(), sites["total"].sum()) == (6_300, 44_300)
    assert list(sites["owner"]) == [None, None, "Town"]
    assert np.isnan(sites["max_routers"]).all()


def test_the_terminals_can_be_imported_again(saved):
    export_data = named(*AWKWARD_NAMES)
    choices = ImportChoices("terminals", columns={"id": "terminal_id"})
    again = draft_import(read_file(saved(export_data)), new_project(), choices).addition.project
    assert [(t.id, t.name, t.x, t.y) for t in again.terminals] == [
        (t.id, t.name, t.x, t.y) for t in export_data.project.terminals
    ]


def test_a_plain_grid_is_declared_in_kilometres(saved):
    path = saved(named("A", longitudes=(0, 500), coordinates="planar_km"))
    assert "kilometre" in pyogrio.read_info(path, "links")["crs"]


@pytest.mark.parametrize("chosen", [formats.GEOPACKAGE, formats.GEOJSON])
@pytest.mark.parametrize("coordinates", ["planar_km", "lonlat"])
def test_a_plain_grid_is_imported_again_as_one(saved, chosen, coordinates):
    export_data = named("A", "B", longitudes=(0, 500), coordinates="planar_km")
    source, choices = read_file(saved(export_data, chosen)), ImportChoices("terminals")
    again = draft_import(source, new_project(coordinates), choices).addition.project
    assert again.coordinates == "planar_km"
    assert (again.terminal_xy == export_data.project.terminal_xy).all()


def test_an_empty_project_has_its_three_layers(saved):
    assert len(pyogrio.list_layers(saved(named()))) == 3


def test_imported_columns_never_clash_with_those_that_gdal_keeps(saved, tmp_path):
    extra = {"FID": "seven", "geom": "here", "Status": "new", "OWNER": "State"}
    export_data = valley_export(terminals=[replace(t, extra=extra) for t in valley().terminals])
    terminals = columns(saved(export_data), "terminals")
    assert {
        key: terminals[f"{key} (imported)"][0] for key in ("FID", "geom")
    }.items() <= extra.items()

    # As QGIS does when it saves the GeoJSON layer for editing.
    about, _, geometries, values = raw.read(saved(export_data, formats.GEOJSON))
    raw.write(str(tmp_path / "copy.gpkg"), geometries, values, **about)
    copy = columns(tmp_path / "copy.gpkg")
    assert len(copy[""]) == 9
    assert set(extra.values()) <= {cells[3] for cells in copy.values()}
