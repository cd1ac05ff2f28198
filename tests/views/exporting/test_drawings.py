import re
import shutil
import subprocess
import threading
from dataclasses import replace

import numpy as np
import pytest
from defusedxml import ElementTree
from msgspec import structs
from PySide6.QtGui import QColor, QImage

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.cancellation import ExportCancelledError
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.rows import Band, Link, Terminal
from accessnet_gui.core.presentation.palette import CATEGORY_COLOURS
from accessnet_gui.views.exporting.any_format import write_export
from accessnet_gui.views.exporting.map_picture import encode_png, encode_svg
from accessnet_gui.views.exporting.print_style import TextStyle
from accessnet_gui.views.exporting.report import encode_report
from tests.export_samples import AWKWARD_NAMES, named, valley_export
from tests.failure_samples import valley
from tests.hub_towns import hub_result
from tests.mixed_services import NOBODY, USUAL, mixed_result, mixed_services
from tests.views.map.plans import mixed_plan


def svg_texts(export_data):
    return [
        text.text for text in ElementTree.fromstring(encode_svg(export_data)).iterfind(".//{*}text")
    ]


def pages(export_data):
    """The words on each page, as another program reads them."""
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    command = ["pdftotext", "-layout", "-", "-"]
    read = subprocess.run(
        command, input=encode_report(export_data), capture_output=True, check=True
    )
    return [" ".join(page.split()) for page in read.stdout.decode().split("\f")[:-1]]


def test_map_has_names_a_legend_a_scale_and_its_credit():
    texts = svg_texts(valley_export())
    assert {"Tarn", "Albi", "Castres", "Gaillac", "Open site", "2 Mbps", "5 km"} <= set(texts)
    assert any("Natural Earth" in text for text in texts)


def test_a_legend_too_long_for_its_rows_counts_the_rest():
    project = mixed_services(budget=None)
    links = [
        Link(id=f"Service {n}", mbps=2, tariff=(Band(from_km=0),), siteless=True) for n in range(90)
    ]
    terminals = [Terminal(id=f"T{n}", x=n, y=0, link=link.id) for n, link in enumerate(links)]
    links[0] = structs.replace(links[0], alternatives=(links[1].id,))
    project = project.replace(links=links, terminals=terminals, quotes=[])
    plan = check_plan(project, np.full(90, NO_SITE), {})
    texts = svg_texts(ExportData(Result(project, "auto", "feasible", 0, plan)))
    shown = sum(text.startswith("Service ") for text in texts)
    assert 0 < shown < 90
    assert f"And {90 - shown} more, not listed" in texts


def test_report_has_each_sites_backhaul():
    first, *rest = pages(ExportData(hub_result()))
    text = " ".join(rest)
    assert "It has 6 uplinks to 2 hubs." in first
    assert "Backhaul 600 2,900 3,500 6.9 % Total 46,600" in first
    assert "East 1 – 1 × 1M to <i>Near</i>; 1 × 1M to Far 200 1,100" in text


def test_planar_map_has_a_grid_and_credits_no_base_map():
    texts = svg_texts(named("A", longitudes=(0, 100), coordinates="planar_km"))
    assert {"0 km", "100 km"} <= set(texts)
    assert not any("Natural Earth" in text for text in texts)


def test_network_across_the_date_line_is_drawn_close_up():
    assert "5 km" in svg_texts(named("Taveuni", longitudes=(179.75, -179.75)))


def test_names_stay_text_in_svg():
    assert {*AWKWARD_NAMES, "␇"} <= set(svg_texts(named(*AWKWARD_NAMES, "\x07")))


def test_png_shows_each_star_in_its_own_colour():
    image = QImage.fromData(encode_png(valley_export()))
    pixels = np.frombuffer(image.constBits(), np.uint32)
    assert image.width() == 2400
    assert sum(QColor(colour).rgb() in pixels for colour in CATEGORY_COLOURS) == 2


def test_first_page_of_the_report_stands_alone():
    first = pages(valley_export())[0]
    for words in ("Tarn", "44,300 EUR", "17,000 EUR", "27.7 % less", "At most 0.69 %", "Albi"):
        assert words in first
    assert "37,300 EUR once, then 3,500 EUR a year" in first


def test_report_holds_the_chosen_sections_and_can_list_each_terminals_site():
    (text,) = pages(replace(valley_export(), sections=frozenset({"terminals"})))
    albi, castres = text.split("Castres (S2): 1 terminal")
    assert "Albi (S1): 2 terminals" in albi
    assert ("Gaillac (007)" in albi, "Mazamet (T3)" in castres) == (True, True)
    assert "Bill of materials" not in text


def test_report_lists_only_the_catalogue_in_use_and_owns_up_to_example_prices():
    first, *rest = pages(valley_export())
    assert "example prices" in first
    catalogue = " ".join(rest).partition("Link tariffs")[2]
    assert ("16x2M" in catalogue, "10M" in catalogue, "18,000" in catalogue) == (True, False, False)


def test_report_gives_a_long_site_name_in_full():
    words = [f"word{number}" for number in range(30)]
    text = pages(replace(named("A", " ".join(words)), sections=frozenset({"sites"})))[0]
    assert set(words) <= set(text.split())


def test_report_lists_bought_equipment_apart_from_reused():
    text = " ".join(pages(valley_export())).replace(" × ", "×")
    assert "Albi (S1) 2 – 1×16x2M 1×A – 17,200 2,000" in text
    assert "Castres (S2) 1 1×A 1×16x2M – – 20,100 1,500" in text


def test_report_admits_a_dearer_and_unproven_plan():
    cheap, usual = valley_export().results
    dear = Result(usual.project, "nsa", "feasible", 0, usual.plan)
    first = pages(ExportData(dear, (Result(cheap.project, "sp", "feasible", 0, cheap.plan),)))[0]
    for words in ("Extra cost over standard practice", "38.4 % more", "Not proven"):
        assert words in first


def test_report_says_why_it_states_no_saving():
    result = valley_export().result
    failed = Result(result.project, "sp", "no_plan", 0, reason="Albi would be over its limit.")
    text = " ".join(pages(ExportData(result, (failed,))))
    assert "standard practice found no plan" in text
    assert "Albi would be over its limit." in text


def test_long_table_repeats_its_header_and_loses_no_site():
    listing = [page for page in pages(named(*(f"<b>{n}" for n in range(90)))) if "(N" in page]
    assert len(listing) > 1
    assert all("Routers to buy" in page for page in listing)
    assert re.findall(r"<b>(\d+) \(N", " ".join(listing)) == [str(n) for n in range(90)]


@pytest.mark.parametrize("coordinates", ["lonlat", "planar_km"])
@pytest.mark.parametrize("names", [(), ("One spot",)])
def test_projects_without_extent_are_still_drawn(names, coordinates):
    report = encode_report(named(*names, longitudes=(2, 2), coordinates=coordinates))
    assert len(re.findall(rb"/Type /Page\b", report)) >= 2


def test_wrapping_keeps_characters_beyond_sixteen_bits_whole():
    text = "𠀀𠀁𠀂" * 20
    lines = TextStyle(10).wrapped(text, 100)
    assert len(lines) > 1
    assert "".join(lines) == text


def test_characters_that_no_font_has_are_pointed_out(tmp_path):
    assert write_export(named("Albi"), tmp_path / "map.svg", formats.SVG) == ""
    rare = "\U0002ceb1"
    assert f"has {rare}, so" in write_export(named(rare), tmp_path / "map.svg", formats.SVG)


def test_stopped_export_leaves_the_old_file(tmp_path):
    path, stop = tmp_path / "report.pdf", threading.Event()
    path.write_text("old")
    stop.set()
    with pytest.raises(ExportCancelledError):
        write_export(valley_export(), path, formats.REPORT, stop)
    assert [file.read_text() for file in tmp_path.iterdir()] == ["old"]


def mixed_export():
    plan = mixed_plan()
    return ExportData(Result(plan.project, "auto", "feasible", 0, plan))


def test_map_dashes_a_backup_and_its_key_and_nothing_else():
    assert b"stroke-dasharray" not in encode_svg(valley_export())
    groups = ElementTree.fromstring(encode_svg(mixed_export())).iterfind(
        ".//{*}g[@stroke-dasharray]"
    )
    assert sum(len(group.findall("{*}path")) for group in groups) == 2


def test_report_ranks_the_failures():
    (page,) = pages(ExportData(valley(), sections=frozenset({"failures"})))
    assert "The worst single failure, of zone Valley, cuts off 2 terminals" in page
    assert "Valley Zone of 2 sites 2 4 1 10 2 0 <b>Mill</b> Site in Valley 1 2 1 10 2 0" in page


def test_key_names_every_symbol_and_service_on_a_picture_and_in_the_report():
    wanted = "Backup link", "Unserved terminal", "Needs no site", "Radio, 10 Mbps", "2M, 2 Mbps"
    texts, report = svg_texts(mixed_export()), " ".join(pages(mixed_export()))
    assert [text for text in wanted if text not in texts or text not in report] == []
    assert any(text.startswith("4 of 5 terminals served") for text in texts)


def test_report_under_a_budget_leads_with_the_weight_and_lists_the_unserved():
    export_data = ExportData(mixed_result(weight_bound=95), (mixed_result(USUAL, "sp"),))
    first, *rest = pages(export_data)
    assert "Weight served Spent No plan serves more than 92 of 100 75,400 EUR 95" in first
    assert "It serves 12 (15.0 %) more than standard practice." in first
    text = " ".join(rest)
    assert "Link Satellite main 1 0 300 900 1,200" in text
    assert "Total 3 1 92 800 28,600 29,400" in text
    assert "Total 3 1 46,800 28,600" in text
    assert "Lighthouse (T4) 2M 8" in text
    listed = " ".join(pages(replace(export_data, sections=frozenset({"terminals"}))))
    for words in ("East (E): 1 backup", "No site: 1 terminal", "Lighthouse (T4) 2M 8"):
        assert words in listed


@pytest.mark.parametrize("chosen", sorted(set(formats.FORMATS) - {formats.MODEL, formats.KML}))
def test_a_plan_that_serves_nobody_is_exported(chosen, tmp_path):
    nobody = ExportData(mixed_result(NOBODY, weight_bound=0), (mixed_result(NOBODY, "sp"),))
    write_export(nobody, path := tmp_path / f"plan{chosen.suffix}", chosen)
    assert path.stat().st_size
