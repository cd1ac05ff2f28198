"""Public files, with their publishers' counts and a box around the region of each."""

import numpy as np
import pytest

from tests.samples import reference

MONTREAL, IBIZA, KENYA = (-74.1, 45.3, -73.4, 45.8), (1.1, 38.6, 1.7, 39.2), (33, -5, 42, 5)


@pytest.mark.parametrize(
    ("name", "count", "box"),
    [
        ("gb_trafford_schools.csv", 103, (-2.5, 53.3, -2.2, 53.5)),
        ("es_ibiza_schools.csv", 100, IBIZA),
        ("es_ibiza_cell_sites.csv", 100, IBIZA),
        ("ca_montreal_municipal_buildings.csv", 2_189, MONTREAL),
        ("ca_montreal_fire_stations.kml", 67, MONTREAL),
        ("br_curitiba_schools.csv", 1_437, (-49.5, -25.7, -49.1, -25.3)),
        ("br_candidate_antennas.kmz", 51, (-44.3, -20.3, -44, -20)),
        ("pl_uke_lte420_dms.xlsx", 1_228, (14, 49, 24.2, 55)),
        ("ke_nofbi_nodes.geojson", 102, KENYA),
        ("ke_nofbi_fibre.xlsx", 102, KENYA),
        ("cn_garze_schools.shp", 188, (97, 27.5, 103, 34.5)),
    ],
)
def test_a_real_file_needs_no_help_to_land_in_its_region(places, name, count, box):
    xy = np.array(places(reference("data", "real", name)))
    assert len(xy) == count
    assert ((box[:2] <= xy) & (xy <= box[2:])).all()


@pytest.mark.parametrize(("kind", "fewest"), [("Schools", 90), ("place=village", 100)])
def test_a_kind_of_place_is_picked_out_of_a_country(places, kind, fewest):
    xy = np.array(places(reference("data", "roads", "comoros.osm.pbf"), sheet=kind))
    assert len(xy) > fewest
    assert ((xy >= (43, -13.1)) & (xy <= (45.4, -11.2))).all()


def test_the_french_masts_land_in_france_but_for_one_bad_row(draft):
    path = reference("data", "real", "fr_arcep_mobile_sites_l93.csv")
    result = draft(path, "sites", crs="EPSG:2154")
    xy = result.addition.project.site_xy
    assert (len(xy), len(result.report.faults)) == (77_147, 1)
    assert ((xy >= (-5.2, 41.3)) & (xy <= (9.6, 51.2))).all()
