import shutil
import threading

import highspy
import numpy as np
import pytest

from accessnet_gui.core.files.exporting.cancellation import ExportCancelledError
from accessnet_gui.core.files.mps import mps_lines, write_mps
from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rows import Band, Hub, Uplink
from accessnet_gui.core.numerics.program import Program
from benchmarks.instances import answers, instance
from tests.hub_towns import hub_towns
from tests.mixed_services import mixed_services
from tests.samples import example


def opened(path):
    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    return highs


def read_by_highs(path):
    return opened(path).getLp()


def solved_by_highs(project, path):
    """The objective, and the names of the columns that are not zero."""
    write_mps(project, path)
    highs = opened(path)
    highs.setOptionValue("mip_rel_gap", 0)
    highs.run()
    values = zip(highs.getLp().col_names_, highs.getSolution().col_value, strict=True)
    return highs.getObjectiveValue(), {name for name, value in values if value > 0.5}


@pytest.mark.parametrize("seed", range(10))
def test_highs_reads_back_every_number_of_a_program(seed, tmp_path):
    random, program = np.random.default_rng(seed), Program()
    program.constant = random.normal()
    for whole in random.random(6) < 0.5:
        program.add_columns(random.normal(size=2), random.choice([1, 7, np.inf], 2), whole=whole)
    program.add_rows(5, [1.5, -np.inf, -2, 3, 0], [1.5, 4.25, np.inf, 8, np.inf])
    values = random.normal(size=(5, 12)) * (random.random((5, 12)) < 0.4)
    program.put(np.arange(5)[:, None], np.arange(12), values)
    (tmp_path / "a.mps").write_text("".join(mps_lines(program, [f"x{n}" for n in range(12)])))

    def numbers(lp):
        matrix = lp.a_matrix_
        columns = (lp.col_cost_, lp.col_lower_, lp.col_upper_, lp.integrality_)
        rows = (lp.row_lower_, lp.row_upper_, matrix.start_, matrix.index_, matrix.value_)
        return [lp.offset_, *map(list, (*columns, *rows))]

    assert numbers(read_by_highs(tmp_path / "a.mps")) == numbers(program.highs().getLp())


def test_it_is_written_in_a_folder_of_any_script(tmp_path):
    (folder := tmp_path / "José 東京").mkdir()
    write_mps(example("scenario-01"), folder / "modèle.mps")
    copy = shutil.copy(folder / "modèle.mps", tmp_path / "plain.mps")
    assert "open_1" in read_by_highs(copy).col_names_


def test_a_stop_leaves_the_old_file(tmp_path):
    (tmp_path / "model.mps").write_text("old")
    (stop := threading.Event()).set()
    with pytest.raises(ExportCancelledError):
        write_mps(example("scenario-01"), tmp_path / "model.mps", stop)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["old"]


@pytest.mark.parametrize(
    "name", ["v2/protected-1", "v2/choices-1", "v2/cap-1", "v2/backhaul-1", "v2/hubs-1"]
)
def test_its_optimum_is_the_reference_answer(name, tmp_path):
    cost, _ = solved_by_highs(instance(name), tmp_path / "model.mps")
    assert cost == pytest.approx(answers(name)["optimum"], abs=0.01)


def test_under_a_budget_it_minimises_the_weight_unserved(tmp_path):
    project = instance("v2/budget-1")
    unserved, _ = solved_by_highs(project, tmp_path / "model.mps")
    assert project.terminal_weight.sum() - unserved == pytest.approx(
        answers("v2/budget-1")["weight"]
    )


def test_columns_are_named_by_role_site_and_service(tmp_path):
    project = mixed_services(budget=None)
    project = project.replace(terminals=project.terminals[:1])
    cost, chosen = solved_by_highs(project, tmp_path / "model.mps")
    assert cost == pytest.approx(23_000 + 275 + 1_200)
    assert chosen >= {"link_1_1", "backup_1_0_as_3"} or chosen >= {"link_1_0_as_3", "backup_1_1"}


def test_siteless_links_need_no_sites(tmp_path):
    project = mixed_services(budget=2_500).replace(sites=[])
    unserved, chosen = solved_by_highs(project, tmp_path / "model.mps")
    assert unserved == pytest.approx(50 + 8)
    assert chosen == {"link_2_0_as_3", "link_3_0_as_3", "unserved_1", "unserved_4"}


@pytest.mark.parametrize(
    ("hubs_per_site", "backhaul", "uplinks"),
    [(1, 50, {"uplinks_1_2_2"}), (2, 50 + 220, {"uplinks_1_2_2", "uplinks_1_1_1"})],
)
def test_a_site_chooses_among_hubs_that_each_suit_another_uplink(
    hubs_per_site, backhaul, uplinks, tmp_path
):
    """West lacks 1.5 Mbps. By the km, hubs 1 and 3 are cheaper; the flat rate starts at hub 2."""
    by_km = Uplink(id="1M", mbps=1, tariff=(Band(from_km=0, install=100, per_km_year=10),))
    flat = Uplink(id="2M", mbps=2, tariff=(Band(from_km=50, per_year=50),))
    hubs = [Hub(id=f"H{x}", x=x, y=0) for x in (1, 60, 2)]
    project = hub_towns(hubs=hubs, uplinks=[by_km, flat], hubs_per_site=hubs_per_site)
    project = change_nodes(project, sites={"S2": {"uplink_mbps": 1}})
    cost, chosen = solved_by_highs(project, tmp_path / "model.mps")
    assert cost == pytest.approx(47_100 + backhaul)
    assert {name for name in chosen if name.startswith("uplinks")} == uplinks


def test_with_no_hubs_existing_backhaul_limits_a_sites_traffic(tmp_path):
    """West's 0.5 Mbps carries no terminal, so all go to the middle."""
    cost, _ = solved_by_highs(hub_towns(hubs=[]), tmp_path / "model.mps")
    assert cost == pytest.approx(63_150)
