import pytest

from accessnet_gui.core.files.importing.choices import Question
from accessnet_gui.core.model.defaults import new_project
from tests.samples import on_a_line

TOULOUSE = [(1.444, 43.604)]
LAMBERT = "x;y\n574357,6;6279565,4\n"


def warnings_of(result):
    return " ".join(remark.text for remark in result.report.warnings)


@pytest.mark.parametrize(
    "text",
    [
        "X,Y\n1.444,43.604",
        'name,"lat, lon"\nA,"43.604, 1.444"',
        "name;LngLat\nA;1.444,43.604",
        "name;geo_point_2d\nA;43.604, 1.444",
        "name,WKT\nA,POINT (1.444 43.604)",
        "name,where\nA,43°36'14.4\"N 1°26'38.4\"E",
        "place/type,place/coordinates\nPoint,1.444;43.604",
        "lon,lat\n43.604 N,1.444 E",
        "A;43°36'14\"N;1°26'38\"E",
        "lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec\n43,36,14.4,1,26,38.4",
        "Breite;Länge\n43,604 N;1,444 O",
        "x,y,lon,lat\n574357,6279565,1.444,43.604",
        "longitud,lat,lon\n250,43.604,1.444",
        "x_l93;y_l93\n574 357,6;6 279 565,4",
        "x,y,epsg\n574357,6279565,2154",
    ],
)
def test_positions_are_found_in_any_notation(places, text):
    assert places(text) == TOULOUSE


@pytest.mark.parametrize(
    "text",
    [
        "Latitud Sur,Longitud Oeste\n33.45,70.66",
        "lat,lat_dir,lon,lon_dir\n33.45,S,70.66,W",
        "lat,lon\n33.45 S,70.66 O",
    ],
)
def test_south_and_west_are_negative(places, text):
    assert places(text) == [(-70.66, -33.45)]


def test_projected_numbers_ask_for_their_system_and_offer_those_that_fit(draft, places):
    question = draft(LAMBERT).refusal
    assert "--crs EPSG:2154 (Lambert-93, France: around Toulouse, France)" in str(question)
    assert places(LAMBERT, **next(iter(question.answers.values()))) == TOULOUSE


def test_a_named_grid_picks_the_grid_columns(places):
    assert places("lon,lat,x,y\n5,45,574357,6279565", crs="2154") == TOULOUSE


@pytest.mark.parametrize(
    ("text", "crs", "cause"),
    [
        (LAMBERT, "EPSG:0", "is not a coordinate system"),
        (LAMBERT, "foo", "is not a coordinate system"),
        ("lon,lat\n1.4,43.6", "EPSG:2154", "look like degrees"),
        ("x,y\n6279565,574357", "EPSG:2154", "northing comes first"),
    ],
)
def test_a_system_that_does_not_fit_is_refused(draft, text, crs, cause):
    assert cause in str(draft(text, crs=crs).refusal)


def test_a_pair_that_reads_both_ways_asks_and_names_both_places(draft, places):
    text = 'name,coordinates\nA,"45.46, 9.19"\n'
    question = draft(text).refusal
    assert "--order latlon puts them around Milan, Italy" in str(question)
    assert places(text, order="latlon") == [(9.19, 45.46)]


def test_the_project_settles_the_order_of_a_pair_aloud(draft, occitanie):
    result = draft('name,coordinates\nA,"43.604, 1.444"\n', into=occitanie)
    assert result.addition.nodes[0].x == 1.444
    assert "latitude first" in warnings_of(result)


def test_columns_without_a_header_are_asked_about(draft, imported):
    text = "Duomo,45.464,9.191\nScala,45.467,9.189\n"
    question = draft(text).refusal
    assert isinstance(question, Question)
    terminals = imported(text, **list(question.answers.values())[1])
    assert [(t.name, t.x) for t in terminals] == [("Duomo", 9.191), ("Scala", 9.189)]


@pytest.mark.parametrize("row", ["139.69,35.68", "-73.55,45.50"], ids=["Tokyo", "Montreal"])
def test_swapped_columns_are_refused_with_the_flags_that_mend_them(draft, row):
    assert '--x "lat" --y "lon" puts them around' in str(draft(f"lat,lon\n{row}").refusal)


def test_points_at_zero_or_far_away_are_pointed_out_and_can_be_left_out(draft):
    text = "lat,lon\n43.6,1.4\n0,0\n43.7,1.5\n1.4,43.6\n43.5,1.3\n43.9,2.1\n"
    result = draft(text)
    assert result.addition.size == 6
    assert "unknown: row 3. Far from all the others: row 5." in warnings_of(result)
    assert draft(text, skip_strays=True).addition.size == 4


def test_a_network_across_the_date_line_has_no_strays(draft):
    result = draft("lat,lon\n-16.8,179.9\n-16.7,179.8\n-16.9,179.95\n-16.8,-179.95\n")
    assert (result.addition.size, result.report.strays) == (4, {})


def test_a_plain_grid_takes_km_or_metres_but_no_degrees(draft, places):
    grid = on_a_line([0], [])
    assert places("x,y\n120.5,300", into=grid) == [(120.5, 300)]
    assert places("x,y\n120500,300000", into=grid, crs="planar-m") == [(120.5, 300)]
    assert "--crs planar-m" in str(draft("x,y\n120500,300000", into=grid).refusal)
    assert "plain grid" in str(draft("lon,lat\n1.4,43.6", into=grid).refusal)


def test_an_empty_project_takes_the_coordinates_of_the_file(draft):
    assert draft("x_km,y_km\n5,7").addition.project.coordinates == "planar_km"
    result = draft("lon,lat\n1.4,43.6", into=new_project("planar_km"))
    assert result.addition.project.coordinates == "lonlat"
