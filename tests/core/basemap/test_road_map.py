import numpy as np

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.road_map import MAIN, MINOR, road_map
from accessnet_gui.core.model.defaults import new_project


def test_minor_roads_and_small_bends_appear_only_closer_in():
    winding = [(x, np.sin(x) / 10) for x in np.arange(0, 1000, 0.05).tolist()]
    streets = [[(0, y), (1000, y)] for y in range(100)]
    project = new_project("planar_km").replace(
        roads=[winding, *streets], road_ranks=f"{MAIN}{str(MINOR) * 100}"
    )
    far, near = (dict(road_map(project).seen_by(Camera(500, 0, s, 1000, 400))) for s in (1, 100))
    assert (set(far), set(near)) == ({MAIN}, {MINOR, MAIN})
    assert 500 < len(far[MAIN]) < 2000
    assert 200 <= len(near[MAIN]) < 210
