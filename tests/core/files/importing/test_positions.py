import pytest

from accessnet_gui.core.files.importing.choices import Question
from accessnet_gui.core.model.defaults import new_project
from tests.place_samples import MISREAD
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
        "lat_d,lat_m,lat_s,lon_d,lon_m,lon_s\n43.0,36.0,14.4,1.0,26.0,38.4",
        'name,at\nA,"{""latitude"": ""43.604"", ""longitude"": ""1.444"", ""recode"": false}"',
        "lon sec,lon min,lon deg,lat sec,lat min,lat deg\n38.4,2.6E+01,1,14.4,36,4.3E+01",
        "name;at\nA;{lng: 1.444, lat: 43.604}",
        "name;at\nA;Lat: 43.604 Long: 1.444",
        "name;at\nA;{'x': 1.444, 'y': 43.604}",
        "name;at\nA;{'type': 'Point', 'coordinates': (1.444, 43.604)}",
        "name,at\nA,43.604 1.444 -2.5 10",
        "name,at\nA,43.6 1.44 0 0;43.6 1.448 0 0;43.612 1.444 0 0;43.6 1.44 0 0",
        "طول جغرافیایی,عرض جغرافیایی\n1.444,43.604",
        "施設緯度,施設経度\n43.604,1.444",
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


@pytest.mark.parametrize(
    ("name", "first"),
    [
        ("survey-gps.csv", (36.8167, -1.2833)),
        ("point-as-dict.csv", (2.3, 48.85)),
        ("arabic-headers-cp1256.csv", (31.21, 30.03)),
    ],
)
@pytest.mark.parametrize("order", [None, "latlon"])
def test_a_misread_file_has_its_axes_the_right_way_round(imported, name, first, order):
    terminal = imported(MISREAD / name, order=order)[0]
    assert (terminal.x, terminal.y) == first


def test_the_minus_of_an_angle_under_a_degree_may_be_on_its_minutes_or_seconds(places):
    assert [x for x, _ in places(MISREAD / "negative-minutes.csv")] == [-0.25, -0.503, -1.25]
    parts = "lat,lon deg,lon min,lon sec\n51.5,0,0,-36\n51.5,-1,-30,-36\n51.5,0,,-36"
    assert [x for x, _ in places(parts)] == [-0.01, -1.51, -0.01]
    assert places("lat;lon\n51.5;0° -30' 36") == [(-0.51, 51.5)]


def test_negative_minutes_after_positive_degrees_are_a_bad_row(draft):
    assert list(draft("lat,lon d,lon min,lon sec\n51.5,1,30,0\n51.5,1,-30,0").report.faults) == [1]


@pytest.mark.parametrize(
    "content",
    [
        MISREAD / "phone-and-fax.csv",
        "Name,Street,Tel,Fax\nA,1 High St,2312500,2312510",
        "Name,Address,Office,Home\nA,1 High St,0712345678,254712345678",
        "Name,Address,Contact\nA,1 High St,01632 960123",
        "Name,Address,Contact\nA,1 High St,23125000/23125100",
        "名称,住所,電話番号,FAX\nA,見本町,2312500,2312510",
        "<kml><Placemark><name>A</name><address>1 High St</address></Placemark></kml>",
    ],
    ids=range(7),
)
def test_a_file_of_addresses_and_telephone_numbers_is_told_that_it_has_no_positions(draft, content):
    refusal = draft(content).refusal
    assert "It has addresses" in str(refusal)
    assert not refusal.answers


def test_the_order_that_falls_in_a_city_is_offered_first(draft):
    for row in ("30.03,31.21", "31.21,30.03"):
        assert "Cairo" in next(iter(draft(f"name,a,b\nA,{row}").refusal.answers))


def test_a_town_nearby_settles_the_order_of_a_pair(places):
    assert places('name,coordinates\nA,"45.46, 9.19"', near="Milan") == [(9.19, 45.46)]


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
    terminals = imported(text, **next(iter(question.answers.values())))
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
