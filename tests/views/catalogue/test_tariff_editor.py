import pytest
from PySide6.QtTest import QTest

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.core.model.rows import Band
from accessnet_gui.views.catalogue.catalogue_sheets import LinkSheet
from accessnet_gui.views.catalogue.tariff_editor import TariffEditor
from tests.samples import on_a_line
from tests.views.tables import user


@pytest.fixture
def editor(panel):
    return panel.tariffs


def plotted(editor):
    return [values.round(6).tolist() for values in editor.preview.plot.curve.getData()]


def test_the_bands_are_those_of_the_link_type_clicked(editor, document):
    user.click_cell(editor.links.view, 1, "id")
    assert editor.title.text() == "Tariff of 10M"
    user.enter(editor.bands, 0, "per_km_year", "412,5")
    assert [link.tariff[0].per_km_year for link in document.project.links] == [275, 412.5, 575, 725]


def test_the_plot_follows_each_key_and_escape_takes_it_back(editor, document):
    user.click_cell(editor.bands, 0, "per_km_year")
    user.type_text("30")
    assert plotted(editor) == [[0, 100], [0, 3_000]]
    assert document.undo_stack.count() == 0
    user.press("Esc")
    assert plotted(editor) == [[0, 100], [0, 27_500]]


def test_a_button_first_applies_a_price_that_is_still_being_typed(qtbot, panel, editor, document):
    user.click_cell(editor.bands, 0, "per_km_year")
    user.type_text("300")
    user.click(panel.settings_button)
    assert user.open_dialog(qtbot).isVisible()
    assert document.project.links[0].tariff[0].per_km_year == 300


def test_monthly_rentals_are_kept_by_the_year_and_the_choice_is_remembered(qtbot, editor, document):
    editor.period.setFocus()
    user.press("Down")
    assert user.texts(editor.bands, "per_km_year") == ["22.9167"]
    assert document.undo_stack.count() == 0
    user.enter(editor.bands, 0, "per_year", "50")
    assert document.project.links[0].tariff == (Band(from_km=0, per_year=600, per_km_year=275),)
    qtbot.addWidget(another := TariffEditor(LinkSheet(document)))
    assert another.period.currentText() == "Monthly rentals"


def test_a_band_is_added_at_the_same_prices_and_a_fall_is_pointed_out(editor):
    editor.bands.setFocus()
    user.press("Ins")
    assert user.texts(editor.bands, "to_km") == ["10", "no limit"]
    assert not editor.remarks.isVisible()
    user.enter(editor.bands, 1, "per_km_year", "200")
    assert plotted(editor)[1][:3] == [0, 2_750, 2_000]
    assert "The price falls at 10 km" in editor.remarks.text()


def test_two_bands_cannot_start_together(editor):
    editor.bands.setFocus()
    user.press("Ins")
    user.enter(editor.bands, 1, "from_km", "0")
    assert editor.bands.refusal.text() == "Row 1 already has this start."


def test_a_price_list_pastes_as_one_step(editor, document):
    user.click_cell(editor.bands, 0, "from_km")
    user.paste("0\t600\t\t1 200\t90,5\n20\t600\t\t2 000\t45\n")
    assert document.project.links[0].tariff == (
        Band(from_km=0, install=600, per_year=1200, per_km_year=90.5),
        Band(from_km=20, install=600, per_year=2000, per_km_year=45),
    )
    assert document.undo_stack.count() == 1


def test_deleting_the_last_band_leaves_quoted_pairs_only(editor, document):
    user.click_header(editor.bands.verticalHeader(), 0)
    user.press("Del")
    assert document.project.links[0].tariff == ()
    assert "only quoted pairs" in editor.remarks.text()


def test_a_reach_ends_the_curve_and_the_offer(editor):
    user.enter(editor.links.view, 0, "max_km", "60")
    assert editor.title.text() == "Tariff of 2M"
    assert plotted(editor)[0] == [0, 60]
    user.fill(editor.preview.length, "61")
    assert editor.preview.price.text() == "not offered"
    user.fill(editor.preview.length, "20")
    assert editor.preview.price.text().startswith("5,500 EUR over 1 year")


def test_pointing_at_the_plot_prices_that_length(editor):
    canvas = editor.preview.plot.canvas
    place = editor.preview.plot.plot.getViewBox().sceneBoundingRect().center()
    QTest.mouseMove(canvas.viewport(), canvas.mapFromScene(place))
    assert float(editor.preview.length.text()) == pytest.approx(50, abs=1)


def test_several_tariffs_change_by_a_percentage_together(qtbot, editor, document):
    user.click_cell(editor.links.view, 1, "id", user.SHIFT)
    user.press("Ctrl+Shift+P")
    user.open_dialog(qtbot)
    user.type_text("-10")
    user.press("Return")
    assert [link.tariff[0].per_km_year for link in document.project.links] == [247.5, 360, 575, 725]


def test_an_empty_catalogue_says_what_to_add_first(editor, document):
    user.click_cell(editor.links.view, 3, "id")
    document.open(ProjectFile(on_a_line([], [], links=())))
    editor.bands.setFocus()
    user.press("Ins")
    assert "Add one first" in editor.bands.refusal.text()
    editor.links.view.setFocus()
    user.press("Ins")
    assert editor.title.text() == "Tariff of Link 1"
    assert "No card offers" in editor.remarks.text()
