import pytest

from accessnet_gui.cli.main import main
from accessnet_gui.core.files.project_file import load_project
from accessnet_gui.core.model.defaults import new_project

SCHOOLS = "id,lat,lon\nA,43.60,1.44\nB,43.61,1.45\nC,43.62,1.46\n"


@pytest.fixture
def project(tmp_path):
    return tmp_path / "Toulouse.accessnet"


@pytest.fixture
def run(tmp_path, project):
    def run(text, kind, *flags):
        (tmp_path / "in.csv").write_text(text)
        return main(
            ["import", str(tmp_path / "in.csv"), "--as", kind, "--into", str(project), *flags]
        )

    return run


def test_three_imports_build_a_project_on_the_papers_catalogue(run, project, capsys):
    assert run(SCHOOLS, "terminals", "--link", "10M") == 0
    assert "Imported 3 terminals around Toulouse, France." in capsys.readouterr().out
    flags = (
        "--crs",
        "EPSG:2154",
        "--x",
        "a",
        "--y",
        "b",
        "--column",
        "id=c",
        "--opening-cost",
        "900",
    )
    assert run("a,b,c\n574357,6279565,Hub\n", "sites", *flags) == 0
    assert run("terminal,site,price\nA,Hub,10\n", "quotes", "--period", "monthly") == 0
    made = load_project(project)
    assert (made.name, made.links) == ("Toulouse", new_project().links)
    assert [t.link for t in made.terminals] == ["10M"] * 3
    assert (made.sites[0].opening_cost, made.quotes[0].per_year) == (900, 120)


def test_a_bad_row_stops_the_import_unless_it_is_skipped(run, project, capsys):
    assert run(SCHOOLS + "D,north,1.4\n", "terminals") == 2
    said = capsys.readouterr().err
    assert 'in.csv, row 5, column "lat"' in said
    assert "--skip-bad-rows" in said
    assert not project.exists()
    assert run(SCHOOLS + "D,north,1.4\n", "terminals", "--skip-bad-rows") == 0
    assert "row 5" in capsys.readouterr().err
    assert len(load_project(project).terminals) == 3


def test_a_question_leaves_the_project_as_it_was(run, project, capsys):
    run(SCHOOLS, "terminals")
    before = project.read_bytes()
    assert run("x,y\n574357,6279565\n", "sites") == 2
    assert "--crs" in capsys.readouterr().err
    assert project.read_bytes() == before


def test_candidate_sites_come_from_chosen_or_central_terminals(run, project):
    assert run(SCHOOLS, "terminals", "--sites-at", "A,C", "--suggest-sites", "1") == 0
    assert [site.x for site in load_project(project).sites] == [1.44, 1.46, 1.45]


def test_flags_settle_each_question_about_money_and_the_rows_are_shown(run, project, capsys):
    run(SCHOOLS, "terminals", "--sites-at", "A")
    text = "terminal,site,Setup,Works,Rent,Discount\nB,S1,$0.5,$0.5,$0.8,5%\nC,S1,,$1,$1,0\n"
    flags = []
    for asked, answer in (
        ("--ignore", ["--ignore", "Discount"]),
        ("--period", ["--period", "monthly"]),
        ("--exchange", ["--exchange", "USD=0.5", "--scale", "1000"]),
        ("--empty-as-zero", ["--empty-as-zero", "--column", "install=Setup+Works"]),
    ):
        capsys.readouterr()
        assert run(text, "quotes", *flags) == 2
        assert asked in capsys.readouterr().err
        flags += answer
    assert run(text, "quotes", *flags) == 0
    assert "B to S1: 500 once, 4,800 a year" in capsys.readouterr().err
    assert [(q.install, q.per_year) for q in load_project(project).quotes] == [
        (500, 4800),
        (500, 6000),
    ]


def test_ranges_are_mapped_by_flag_in_an_update(run, project):
    run(SCHOOLS, "terminals")
    flags = "--update", "--column", "link=Pupils", "--map", ">=800=1G", "--map", "*=10M"
    assert run("id,Pupils\nA,800\nC,90\n", "terminals", *flags) == 0
    assert [t.link for t in load_project(project).terminals] == ["1G", "2M", "10M"]


def test_hubs_are_imported_and_counted(run, project, capsys):
    assert run(SCHOOLS, "hubs") == 0
    assert "0 sites, 3 hubs" in capsys.readouterr().out
    assert list(load_project(project).hub_index) == ["A", "B", "C"]
