"""Files across releases. The fields of a later release are played by subclasses."""

import json

import msgspec
import pytest
from msgspec.structs import asdict, replace

from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files import catalogue_file, project_file, versions
from accessnet_gui.core.files.catalogue_file import load_catalogue, save_catalogue
from accessnet_gui.core.files.project_file import (
    ProjectFile,
    decode_project_file,
    encode_project_file,
    read_project_file,
)
from accessnet_gui.core.model.catalogue_edits import Catalogue
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Band, Installed, Link, Site
from accessnet_gui.core.model.validation import ROW_TYPES
from accessnet_gui.core.whatif.scenario import Scenario
from tests.samples import EVERY_METHOD, VERSION_1
from tests.two_towns import BOTH_ENDS, result_of, two_towns

VERSION_1_FIELDS = {
    "": "name currency coordinates horizon_years discount_rate route_factor links cards routers "
    "sites terminals quotes",
    "links": "id mbps tariff port max_km",
    "links.tariff": "from_km install install_per_km per_year per_km_year",
    "cards": "id port ports mbps cost per_year",
    "routers": "id slots mbps cost per_year cards",
    "sites": "id name x y opening_cost per_year status max_routers max_mbps installed extra",
    "sites.installed": "routers cards",
    "terminals": "id name x y link pinned_site extra",
    "quotes": "terminal site install per_year available",
}


# Without kw_only, the new fields come before all the others.
class LaterSite(Site, frozen=True):
    height: float = 1.5


class LaterLink(Link, frozen=True):
    carrier: str | None = None


class LaterProject(Project, frozen=True):
    grant: float | None = None
    margin: float = 1.5
    sites: tuple[LaterSite, ...] = ()
    links: tuple[LaterLink, ...] = ()


class LaterCatalogue(Catalogue, frozen=True):
    margin: float = 1.5
    links: tuple[LaterLink, ...] = ()


@pytest.fixture
def later_release(monkeypatch):
    monkeypatch.setattr(project_file, "Project", LaterProject)
    monkeypatch.setattr(catalogue_file, "Catalogue", LaterCatalogue)
    for field in ("grant", "margin", "sites.height", "links.carrier"):
        monkeypatch.setitem(versions.ADDED_IN, field, 2)


def later(height=None, **fields):
    project, site = two_towns(), {} if height is None else {"height": height}
    sites = [LaterSite(**asdict(row), **site) for row in project.sites]
    links = [LaterLink(**asdict(row)) for row in project.links]
    return LaterProject(**asdict(project) | {"sites": sites, "links": links} | fields)


def proven(project):
    return result_of(project, "auto", BOTH_ENDS, lower_bound=47_100)


def saved(project, *results, scenario=None):
    scenarios = (Scenario("Kept", scenario),) if scenario else ()
    return encode_project_file(ProjectFile(project, results, scenarios))


USES = [{"grant": 0}, {"margin": 2}, {"height": 30}]


def test_every_field_since_version_1_is_declared_and_has_a_default():
    structs = {"": Project, "links.tariff": Band, "sites.installed": Installed, **ROW_TYPES}
    added = {
        f"{table}.{field.name}".lstrip("."): field.required
        for table, first in VERSION_1_FIELDS.items()
        for field in msgspec.structs.fields(structs[table])
        if field.name not in first.split()
    }
    assert added == dict.fromkeys(versions.ADDED_IN, False)


def test_the_first_release_s_results_of_every_kind_open_whole():
    """Users hold files like this one. If it fails, mend the reader: never save the file again."""
    contents = read_project_file(EVERY_METHOD)
    assert contents.warnings == ()
    assert [(r.method, r.status, r.plan.cost.total) for r in contents.results] == [
        ("auto", "optimal", 47_100),
        ("nsa", "feasible", 47_100),
        ("mcca", "feasible", 51_050),
        ("sp", "feasible", 47_100),
        ("ch", "feasible", 47_100),
        ("lds", "feasible", 47_100),
        ("bc", "optimal", 47_100),
        ("manual", "feasible", 51_050),
    ]
    assert [(s.name, s.result.method, s.result.status) for s in contents.scenarios] == [
        ("Out of reach", "auto", "infeasible"),
        ("Pinned apart", "mcca", "no_plan"),
        ("Half a year", "auto", "optimal"),
    ]


def test_a_file_of_version_2_opens_with_its_plans_proofs_and_scenario():
    """It has backups, alternatives, backhaul, roads and a budget. Never save it again."""
    contents = read_project_file(VERSION_1.with_name("version-2.accessnet"))
    results = (*contents.results, contents.scenarios[0].result)
    assert contents.warnings == ()
    assert [(r.method, r.status, round(r.plan.cost.total), r.weight_bound) for r in results] == [
        ("auto", "optimal", 42_004, None),
        ("sp", "feasible", 48_305, None),
        ("auto", "optimal", 26_418, 52),
    ]


@pytest.mark.parametrize("path", [VERSION_1, EVERY_METHOD])
def test_new_fields_change_nothing_in_a_file_of_the_first_release(later_release, path):
    contents = read_project_file(path)
    assert isinstance(contents.project.sites[0], LaterSite)
    assert json.loads(encode_project_file(contents)) == json.loads(path.read_bytes())


def test_new_fields_that_are_typed_in_at_their_defaults_are_not_written(later_release):
    def file_of(make, **fields):
        now, earlier = make(**fields), make(horizon_years=2, **fields)
        moved = type(now)(**asdict(now) | {"sites": [replace(s, y=1) for s in now.sites]})
        return json.loads(saved(now, proven(now), proven(earlier), scenario=proven(moved)))

    assert file_of(later, height=float("1.5"), margin=float("1.5")) == file_of(two_towns)


@pytest.mark.parametrize("use", USES)
def test_a_new_field_in_use_makes_version_2_and_keeps_its_proof(later_release, use):
    project = later(**use)
    content = saved(project, proven(project))
    assert json.loads(content)["version"] == 2
    [result] = decode_project_file(content).results
    assert (result.project, result.method, result.lower_bound) == (project, "auto", 47_100)


@pytest.mark.parametrize("use", USES)
def test_a_new_field_set_by_another_program_breaks_the_seal(later_release, use):
    plans = json.loads(saved(later(), proven(later())))["plans"]
    fields = json.loads(saved(later(**use))) | {"plans": plans}
    [result] = decode_project_file(json.dumps(fields).encode()).results
    assert (result.method, result.lower_bound) == ("manual", None)


@pytest.mark.parametrize("use", USES)
def test_a_new_field_in_only_a_plan_or_a_scenario_makes_version_2(later_release, use):
    result = proven(later(**use))
    for content in (saved(later(), result), saved(later(), scenario=result)):
        assert json.loads(content)["version"] == 2


@pytest.mark.parametrize("use", USES)
@pytest.mark.parametrize("order", [1, -1])
def test_a_scenario_keeps_its_own_value_of_a_new_field(later_release, use, order):
    now, earlier = [later(), later(**use)][::order]
    [scenario] = decode_project_file(saved(now, scenario=proven(earlier))).scenarios
    assert (scenario.result.project, scenario.result.lower_bound) == (earlier, 47_100)


@pytest.mark.parametrize(("carrier", "version"), [(None, 1), ("Orange", 2)])
def test_a_catalogue_takes_the_lowest_version_too(later_release, tmp_path, carrier, version):
    project, path = later(), tmp_path / "c.json"
    links = tuple(replace(link, carrier=carrier) for link in project.links)
    catalogue = LaterCatalogue(links=links, cards=project.cards, routers=project.routers)
    save_catalogue(catalogue, path)
    fields = json.loads(path.read_bytes())
    assert list(fields) == ["format", "version", "links", "cards", "routers"]
    assert (fields["version"], load_catalogue(path)) == (version, catalogue)


@pytest.mark.parametrize(("version", "steps"), [(1, "ab"), (1.0, "ab"), (2, "b"), (3, "")])
def test_a_file_goes_through_each_upgrade_after_its_version(monkeypatch, version, steps):
    upgrades = [lambda f, step=step: {"steps": f["steps"] + step} for step in "ab"]
    monkeypatch.setattr(versions, "_UPGRADES", upgrades)
    monkeypatch.setattr(versions, "NEWEST", 3)
    assert versions.upgraded({"format": "f", "version": version, "steps": ""}, "f") == {
        "steps": steps
    }


@pytest.mark.parametrize("version", [0, 1.5, "2", True, [1], None])
def test_a_senseless_version_is_refused(version):
    fields = json.loads(saved(two_towns())) | {"version": version}
    with pytest.raises(InputError, match='"version" should be a whole number from 1 to 2'):
        decode_project_file(json.dumps(fields).encode())


def test_a_proof_outlives_a_default_that_is_typed_in_again():
    before = two_towns()
    after = before.replace(sites=[replace(site, per_year=float("0")) for site in before.sites])
    [result] = decode_project_file(saved(after, proven(before))).results
    assert (result.method, result.lower_bound) == ("auto", 47_100)


def test_a_method_that_declined_is_still_not_applicable_after_saving():
    declined = Result(two_towns(), "bc", "no_plan", 0.0, reason="BC cannot.", applicable=False)
    [result] = decode_project_file(saved(declined.project, declined)).results
    assert (result.verdict, result.reason) == ("not applicable", "BC cannot.")
