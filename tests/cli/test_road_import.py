import gzip
import json
import math
import zipfile

import numpy as np
import osmium
import pytest
from pyogrio import raw

from accessnet_gui.cli.main import main
from accessnet_gui.core import Terminal, load_project, save_project
from accessnet_gui.core.files.importing.roads import line_layer
from accessnet_gui.core.model.defaults import new_project
from tests.road_samples import around_a_lake, osm_xml
from tests.samples import reference

STEP = 11.1195
"""The km in a tenth of a degree, at the equator."""
METRE = 0.1 / STEP / 1000
NODES = {1: (0, 0), 2: (0.1, 0), 3: (0.2, 0), 4: (0.1, 0.1), 5: (0.1, -0.1), 6: (0.1, 0)}
ROAD = [1, 2, 3], {"highway": "primary", "oneway": "yes"}


@pytest.fixture
def into(tmp_path):
    return tmp_path / "roads.accessnet"


@pytest.fixture
def run(tmp_path, into):
    def run(name, content=None, *flags):
        if content is not None:
            (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return main(["import", str(tmp_path / name), "--as", "roads", "--into", str(into), *flags])

    return run


@pytest.fixture
def km(into):
    def km(start, end):
        ends = np.array(start, float), np.array(end, float)
        return float(load_project(into).lengths.between(*ends, True))

    return km


def geojson(*lines):
    features = [
        {"properties": tags, "geometry": {"type": "LineString", "coordinates": line}}
        for line, tags in lines
    ]
    return json.dumps({"type": "FeatureCollection", "features": features})


def as_pbf(tmp_path, xml):
    (tmp_path / "source.osm").write_text(xml)
    with osmium.SimpleWriter(str(tmp_path / "source.osm.pbf")) as writer:
        for element in osmium.FileProcessor(str(tmp_path / "source.osm")):
            writer.add(element)
    return (tmp_path / "source.osm.pbf").read_bytes()


@pytest.mark.parametrize("form", ["osm", "osm.gz", "osm.pbf", "josm"])
def test_an_extract_gives_its_usual_highways_in_both_directions(form, run, km, into, tmp_path):
    square = [2, 3, 4, 2], {"highway": "pedestrian", "area": "yes"}
    others = ([1, 4], {"highway": "footway"}), ([1, 5], {"waterway": "river"})
    xml = osm_xml(NODES, [ROAD, ([2, 4], {"highway": "track"}), square, *others])
    content = {
        "osm.gz": lambda: gzip.compress(xml.encode()),
        "osm.pbf": lambda: as_pbf(tmp_path, xml),
        "josm": lambda: xml.replace('"4"', '"-4"'),
    }.get(form, lambda: xml)()
    assert run(f"in.{form}", content) == 0
    assert km((0.2, 0), (0.1, 0.1)) == km((0.1, 0.1), (0, 0)) == pytest.approx(2 * STEP, rel=1e-4)
    assert len(load_project(into).roads) == 2
    assert "OpenStreetMap" in load_project(into).roads_credit
    assert run(f"in.{form}", None, "--classes", "usual,footway", "--replace") == 0
    assert km((0.1, 0.1), (0, 0)) == pytest.approx(STEP * math.sqrt(2), rel=1e-4)


def test_a_way_is_cut_where_it_leaves_the_extract(run, km):
    assert run("in.osm", osm_xml(NODES, [([1, 2, 99, 4, 3], {"highway": "road"})])) == 0
    assert km((0, 0), (0.2, 0)) == math.inf


@pytest.mark.parametrize(("middle", "joins"), [(2, True), (6, False)])
def test_a_bridge_joins_a_road_only_by_a_node_of_both(middle, joins, run, km):
    bridge = [4, middle, 5], {"highway": "primary", "bridge": "yes"}
    assert run("in.osm", osm_xml(NODES, [ROAD, bridge])) == 0
    assert (km((0, 0), (0.1, 0.1)) < math.inf) == joins


@pytest.mark.parametrize(
    ("line", "tags", "joins"),
    [
        ([(0.1, 0.1), (0.1, METRE)], {}, True),
        ([(0.1, 0.1), (0.1, -METRE)], {}, True),
        ([(0.1, 0.1), (0.1, 9 * METRE)], {}, False),
        ([(0.1, 0.1), (0.1, -0.1)], {}, False),
        ([(0.1, 0.1), (0.1, METRE)], {"bridge": "T"}, False),
        ([(0.1, 0.1), (0.15, 0), (0.1, -0.1)], {"layer": 1}, False),
        ([(0.1, 0.1), (0.2, METRE)], {"bridge": "T"}, True),
    ],
)
def test_ends_that_all_but_touch_join_but_no_bridge_joins_the_road_beneath(
    line, tags, joins, run, km, capsys
):
    assert run("ducts.geojson", geojson(([(0, 0), (0.15, 0), (0.2, 0)], {}), (line, tags))) == 0
    assert (km((0, 0), (0.1, 0.1)) < math.inf) == joins
    assert ("Closed 1 gap" in capsys.readouterr().err) == joins


def test_loose_pieces_and_far_roads_are_dropped_and_reported(run, into, capsys):
    terminal = Terminal(id="T", x=0, y=0, link="2M")
    save_project(new_project().replace(terminals=[terminal]), into)
    lines = [(0, 0), (0.1, 0)], [(0, 0.02), (0.01, 0.02)], [(1, 0), (2, 0)]
    content = geojson(*((line, {}) for line in lines))
    assert run("in.geojson", content, "--within", "5", "--route", "2M") == 0
    project, told = load_project(into), capsys.readouterr().err
    assert project.roads.saved == [[[0, 0], [0.1, 0]]]
    assert [link.id for link in project.links if link.is_routed] == ["2M"]
    assert "Dropped 1 loose piece" in told
    assert "Left out 1 line over 5" in told


def test_a_second_import_adds_only_what_is_new(run, km, into):
    first, second = ([(0, 0), (0.1, 0)], {}), ([(0.1, METRE), (0.1, 0.1)], {})
    assert run("a.geojson", geojson(first)) == run("b.geojson", geojson(first, second)) == 0
    assert km((0, 0), (0.1, 0.1)) == pytest.approx(2 * STEP, rel=1e-4)
    assert load_project(into).roads.saved.count([[0, 0], [0.1, 0]]) == 1


@pytest.mark.parametrize("name", ["ducts.gpkg", "ducts.shp", "ducts.zip"])
def test_a_projected_layer_is_converted(name, run, km, tmp_path):
    wkb = b"\1\2\0\0\0\2\0\0\0" + np.array([500_000.0, 0, 500_000, 9_000]).tobytes()
    path = tmp_path / name.replace("zip", "shp")
    raw.write(path, np.array([wkb], object), [], [], geometry_type="LineString", crs="EPSG:32631")
    if name.endswith("zip"):
        parts = list(tmp_path.glob("ducts.*"))
        with zipfile.ZipFile(tmp_path / name, "w") as archive:
            for part in parts:
                archive.write(part, part.name)
    assert run(name) == 0
    assert km((3, 0), (3, 0.05)) == pytest.approx(STEP / 2, rel=1e-4)


@pytest.mark.parametrize(
    "content",
    [
        "<kml><Placemark><LineString><coordinates>0,0,5 0.1,0,5</coordinates>"
        "</LineString></Placemark></kml>",
        '<gpx><trk><trkseg><trkpt lon="0" lat="0"/><trkpt lon="0.1" lat="0"/></trkseg></trk></gpx>',
        'id,WKT\n1,"MULTILINESTRING ((0 0, 0.05 0), (0.05 0, 0.1 0))"',
    ],
)
def test_other_files_of_lines_are_read(content, run, km):
    assert run("lines.txt", content) == 0
    assert km((0, 0), (0.1, 0)) == pytest.approx(STEP, rel=1e-4)


def test_a_refusal_says_why_and_writes_nothing(run, into, tmp_path, capsys, monkeypatch):
    save_project(around_a_lake(), into)
    before, xml = into.read_bytes(), osm_xml(NODES, [ROAD])

    def refusal(*arguments):
        assert run(*arguments) == 2
        assert into.read_bytes() == before
        return capsys.readouterr().err

    assert "cut short" in refusal("in.osm.pbf", as_pbf(tmp_path, xml)[:-9])
    assert "cut short" in refusal("in.osm", xml[:-30])
    assert "no roads" in refusal("in.csv", "x,y\n1,2")
    assert "plain grid" in refusal("in.osm", xml)
    assert "Feature 1" in refusal("in.json", geojson(([(0, 0), ("east", 1)], {})))
    assert "--gap" in refusal("in.osm", xml, "--gap", "-1")
    monkeypatch.setattr(line_layer, "MOST_POSITIONS", 2)
    assert "limit of 2 positions" in refusal("in.osm", xml)


def test_lengths_in_the_comoros_agree_with_the_reference(run, into):
    assert run(reference("data", "roads", "comoros.osm.pbf")) == 0
    rows = np.loadtxt(reference("data", "roads", "comoros-lengths.csv"), delimiter=",", skiprows=1)
    km = load_project(into).lengths.between(rows[:, :2], rows[:, 2:4], True)
    assert km == pytest.approx(rows[:, 4], rel=0.005)


def test_gis_exports_have_the_routes_and_the_stretches(into, tmp_path):
    save_project(around_a_lake(), into)
    for name in ("plan.geojson", "plan.gpkg"):
        assert main(["export", str(into), "--output", str(tmp_path / name)]) == 0
    features = json.loads((tmp_path / "plan.geojson").read_bytes())["features"]
    paths = [feature["geometry"]["coordinates"] for feature in features]
    assert [[-1, 2], [0, 2], [0, 0], [0, -10]] in paths
    links, km = raw.read(tmp_path / "plan.gpkg", layer="stretches")[3]
    assert sorted(zip(links, km, strict=True)) == [(1, 2), (2, 10)]
