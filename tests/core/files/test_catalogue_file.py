import pytest

from accessnet_gui.core.files.catalogue_file import load_catalogue, save_catalogue
from accessnet_gui.core.files.project_file import save_project
from accessnet_gui.core.model.catalogue_edits import (
    catalogue_of,
    merge_catalogue,
    replace_catalogue,
)
from accessnet_gui.core.model.defaults import EXAMPLE_UPLINKS
from accessnet_gui.core.model.errors import InputError


def test_a_catalogue_comes_back_from_its_own_file_or_from_a_project(occitanie, tmp_path):
    save_catalogue(catalogue_of(occitanie), tmp_path / "own.json")
    save_project(occitanie, tmp_path / "other.accessnet")
    assert load_catalogue(tmp_path / "own.json") == catalogue_of(occitanie)
    assert load_catalogue(tmp_path / "other.accessnet") == catalogue_of(occitanie)


@pytest.mark.parametrize(
    ("sound", "damaged", "message"),
    [
        ('"cost":6000.0', '"cost":-1', r'c.json: routers, row 1 \(A\), field "cost"'),
        ('"slots":16', '"slot":16', 'Did you mean "slots"'),
        ('"version": 1', '"version": 3', "newer AccessNet"),
        ("accessnet-catalogue", "geojson", 'should be "accessnet-catalogue"'),
    ],
)
def test_a_senseless_catalogue_is_refused_with_the_place(
    occitanie, tmp_path, sound, damaged, message
):
    path = tmp_path / "c.json"
    save_catalogue(catalogue_of(occitanie), path)
    path.write_text(path.read_text().replace(sound, damaged))
    with pytest.raises(InputError, match=message):
        load_catalogue(path)


def test_uplinks_travel_in_a_catalogue_and_outlast_one_that_has_none(occitanie, tmp_path):
    project, path = occitanie.replace(uplinks=EXAMPLE_UPLINKS), tmp_path / "own.json"
    save_catalogue(catalogue_of(project), path)
    assert '"version": 2' in path.read_text()
    assert merge_catalogue(occitanie, load_catalogue(path)) == project
    assert replace_catalogue(occitanie, load_catalogue(path), {}) == project
    save_catalogue(catalogue_of(occitanie), path)
    assert '"version": 1' in path.read_text()
    assert "uplinks" not in path.read_text()
    assert replace_catalogue(project, load_catalogue(path), {}) == project
