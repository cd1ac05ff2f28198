import pytest

from accessnet_gui.core.files.catalogue_file import load_catalogue, save_catalogue
from accessnet_gui.core.files.project_file import save_project
from accessnet_gui.core.model.catalogue_edits import catalogue_of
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
