import pytest
from msgspec.structs import replace

from accessnet_gui.cli.main import main
from accessnet_gui.core.files.project_file import load_project
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.rows import Band, Link, Quote
from accessnet_gui.core.system.resources import resource_path
from tests.samples import example, on_a_line


def table(header, *cells):
    rows = (f"N{n},43.{n},1.{n},{cell}" for n, cell in enumerate(cells, 1))
    return "\n".join((f"id,lat,lon,{header}", *rows))


def said(draft):
    return " ".join(remark.text for remark in (*draft.report.warnings, *draft.report.notes))


def column(draft, field):
    return [getattr(node, field) for node in draft.addition.nodes.values()]


@pytest.mark.parametrize("header", ["Backup", "backup_link", "Lien de secours", "Protected (Y/N)"])
def test_a_backup_is_a_type_a_rate_or_a_yes_for_the_same_type(draft, header):
    cells = ["2M", "8 Mbit/s", "yes", "Protected", "no", "none", ""]
    result = draft(table(f"{header},Link", *(f"{cell},100M" for cell in cells)))
    assert column(result, "backup_link") == ["2M", "10M", "100M", "100M", None, None, None]
    assert set(column(result, "link")) == {"100M"}
    assert "a second link, to another zone, for 4 terminals" in said(result)


def test_a_1_is_a_yes_unless_it_stands_among_rates(draft):
    assert column(draft(table("Backup", 1, 0), link="1G"), "backup_link") == ["1G", None]
    among_rates = draft(table("Backup Mbps", 1, 0, 10), link="1G")
    assert column(among_rates, "backup_link") == ["2M", None, "10M"]


@pytest.mark.parametrize("cells", [("generator", "UPS"), (4, 8)])
def test_backup_power_is_no_backup_link(draft, cells):
    assert column(draft(table("Backup", *cells)), "backup_link") == [None, None]


def test_an_update_takes_a_backup_away_by_a_no_but_not_by_a_blank(draft):
    project = draft(table("link,backup", "10M,yes", "10M,yes", "10M,")).addition.project
    result = draft("id,backup\nN1,none\nN2,\nN3,yes", into=project, update=True)
    assert column(result, "backup_link") == [None, "10M", "10M"]


def test_essential_terminals_are_marked_by_a_yes_or_a_cross(draft):
    result = draft(table("Essential", "oui", "x", "", "FALSE", "perhaps"))
    assert column(result, "essential") == [True, True, False, False]
    assert result.report.faults == {4: 'column "Essential": "perhaps" is not yes or no.'}


@pytest.mark.parametrize("header", ["Pupils", "Total enrolment", "Nombre d'élèves", "Schülerzahl"])
def test_pupils_are_offered_as_weights_and_taken_under_a_budget(draft, header):
    text = table(header, 120, 45)
    offered = draft(text)
    assert column(offered, "weight") == [1, 1]
    [changes] = [answer for note in offered.report.notes for answer in note.answers.values()]
    assert column(draft(text, **changes), "weight") == [120, 45]
    taken = draft(text, into=new_project().replace(budget=1e6))
    assert column(taken, "weight") == [120, 45]
    assert "was read as weights, 165 in all" in said(taken)
    assert column(taken, "extra")[0] == {header: "120"}


def test_a_blank_weight_is_1_with_a_warning_and_junk_is_a_bad_row(draft):
    result = draft(table("Beds", 30, "", "many", -4), columns={"weight": "Beds"})
    assert column(result, "weight") == [30, 1]
    assert "No weight is given in row 3, so 1 was used." in said(result)
    assert sorted(result.report.faults) == [2, 3]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("Weight (kg)", (3, 4)), ("weight", ("3 kg", "4 kg")), ("weight_t", (3, 4))],
)
def test_a_mass_is_no_weight(draft, header, cells):
    result = draft(table(header, *cells), into=new_project().replace(budget=1e6))
    assert column(result, "weight") == [1, 1]
    assert header not in said(result)


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("zone", ("31N", "30N")),
        ("zone", (31, 31)),
        ("Zone", ("Europe/Paris", "UTC+1")),
        ("ZONE", ("Residential", "Light industrial")),
        ("Time zone", ("Central", "Eastern")),
        ("Flood zone", ("A", "B")),
    ],
)
def test_other_kinds_of_zone_are_only_kept(draft, header, cells):
    assert column(draft(table(header, *cells), "sites"), "zone") == [None, None]


def test_a_column_that_was_guessed_to_be_a_rule_is_named_and_can_be_refused(draft):
    for kind, field, blank in (("sites", "zone", None), ("terminals", "weight", 1)):
        text = table(field, 7, 7, 9)
        [warning] = [each for each in draft(text, kind).report.warnings if each.answers]
        assert warning.text.startswith(f'Column "{field}" was read as {field}s')
        [refusal] = warning.answers.values()
        assert column(draft(text, kind, **refusal), field) == [blank] * 3


def test_the_command_reads_weights_from_a_file_or_from_a_kept_column(tmp_path, capsys):
    source, project = tmp_path / "schools.csv", tmp_path / "schools.accessnet"
    source.write_text(table("Pupils,Staff", "120,9", "45,"))
    into = ["--as", "terminals", "--into", str(project)]
    assert main(["import", str(source), *into, "--weight", "pupils"]) == 0
    before = load_project(project).terminals
    assert [terminal.weight for terminal in before] == [120, 45]
    assert main(["import", *into, "--weight", "staff"]) == 0
    assert load_project(project).terminals == (replace(before[0], weight=9), before[1])
    assert main(["import", *into, "--weight", "Staf"]) == main(["import", *into]) == 2
    assert 'kept no column "Staf"' in capsys.readouterr().err


@pytest.fixture
def rivals():
    """T1 and T2 ask for 10M, which has a quote, and may be given Rival or Satellite."""
    project = on_a_line([0, 9], [(1, "10M"), (2, "10M")])
    tariff = (Band(from_km=0, per_year=1000),)
    links = [
        Link(id="Rival", mbps=10, port="10M", tariff=tariff),
        Link(id="Satellite", mbps=50, siteless=True, tariff=tariff),
        *(replace(k, alternatives=("Rival", "Satellite") * (k.id == "10M")) for k in project.links),
    ]
    return project.replace(links=links, quotes=[Quote(terminal="T1", site="S1", per_year=900)])


def quoted(draft):
    assert (draft.refusal, draft.report.faults) == (None, {})
    quotes = draft.addition.project.quotes
    return {(q.terminal, q.site, q.link): q.per_year if q.available else "no" for q in quotes}


def test_a_rate_means_neither_a_rival_nor_a_satellite(draft, rivals):
    result = draft("id,rate\nT1,10 Mbps\nT2,30 Mbps", into=rivals, update=True)
    assert column(result, "link") == ["10M", "100M"]


@pytest.mark.parametrize(
    "text",
    ["terminal,site,service,yearly\nT1,S1,10M,700\nT2,S1,10M,no", "Yearly,S1,S2\nT1,700,\nT2,no,"],
)
def test_a_carriers_quotes_leave_those_of_other_types(draft, rivals, text):
    assert quoted(draft(text, "quotes", into=rivals, link="rival")) == {
        ("T1", "S1", None): 900,
        ("T1", "S1", "Rival"): 700,
        ("T2", "S1", "Rival"): "no",
    }


def test_a_column_gives_each_quote_its_type_and_a_siteless_one_no_site(draft, rivals):
    text = "terminal,site,Service,yearly\nT1,S1,10M,800\nT1,S1,Rival,700\nT1,,Satellite,950"
    result = draft(text, "quotes", into=rivals)
    assert quoted(result) == {
        ("T1", "S1", "10M"): 800,
        ("T1", "S1", "Rival"): 700,
        ("T1", None, "Satellite"): 950,
    }
    assert "This replaces 1 quote" in said(result)
    again = draft("terminal,site,yearly\nT1,S1,600", "quotes", into=result.addition.project)
    assert sorted(quoted(again).values()) == [600, 700, 950]


def test_a_siteless_types_quotes_need_no_column_of_sites(draft, rivals):
    text = "Site,Monthly\nT1,80\nT2,90"
    result = draft(text, "quotes", into=rivals, link="Satellite")
    assert quoted(result)["T2", None, "Satellite"] == 1080
    asked = draft("Terminal,Monthly\nT1,80", "quotes", into=rivals).refusal
    assert list(asked.answers.values()) == [{"link": "Satellite"}]


def test_a_site_where_none_belongs_or_none_where_one_does_is_a_bad_row(draft, rivals):
    text = "terminal,site,link,yearly\nT1,S1,Satellite,800\nT1,,Rival,700\nT2,S1,Rival,700"
    assert sorted(draft(text, "quotes", into=rivals).report.faults) == [0, 1]


def test_a_service_that_the_catalogue_lacks_is_asked_about(draft, rivals):
    text = "terminal,site,Product,yearly\nT1,S1,EAD,800"
    assert 'mean by "EAD"' in str(draft(text, "quotes", into=rivals).refusal)
    mapped = draft(text, "quotes", into=rivals, meanings={"EAD": "Rival"})
    assert quoted(mapped)["T1", "S1", "Rival"] == 800


def test_quotes_that_no_plan_could_use_are_named(draft, rivals):
    text = "terminal,site,yearly\nT2,S1,800"
    assert "an alternative to 10M" in said(draft(text, "quotes", into=rivals, link="1G"))
    barred = rivals.replace(quotes=[Quote(terminal="T2", site="S1", available=False)])
    assert "bars the same pair" in said(draft(text, "quotes", into=barred, link="Rival"))


def test_a_column_that_repeats_each_terminals_own_type_changes_nothing(draft):
    text = "terminal,site,Bandwidth,Annual rate\nT1,S1,10 Mbps,100"
    result = draft(text, "quotes", into=on_a_line([0], [(1, "10M")]))
    assert quoted(result) == {("T1", "S1", None): 100}


@pytest.mark.parametrize("name", ["brittany-protected", "ghana-schools", "portugal-backhaul"])
@pytest.mark.parametrize("suffix", ["csv", "xlsx", "geojson", "kml"])
def test_exports_import_again_with_their_rules(imported, tmp_path, name, suffix):
    project, path = example(name), tmp_path / f"plan.{suffix}"
    source = resource_path("examples", f"{name}.accessnet")
    assert main(["export", str(source), "--output", str(path), "--method", "nsa"]) == 0
    into = project.replace(sites=(), terminals=(), hubs=())
    terminals = imported(path, into=into, sheet="Links" if suffix == "xlsx" else None)
    assert {replace(t, extra=None) for t in terminals} == set(project.terminals)
    if suffix != "csv":
        sites = imported(path, "sites", into=into)
        assert {replace(site, extra=None) for site in sites} == set(project.sites)
    if suffix != "csv" and project.hubs:
        hubs = imported(path, "hubs", into=into)
        assert {replace(hub, extra=None) for hub in hubs} == set(project.hubs)
