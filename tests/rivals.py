"""A project with a backup, alternatives and quotes for them, small enough to cost by hand.

Sites stand at km 0, 4 and 100, and terminals at km 1, 10 and 60. Fibre costs 100 a km. Its
alternatives are Radio, at 1,000 up to 30 km, and Satellite, at 5,000.
"""

from accessnet_gui.core.model.edits import change_nodes
from accessnet_gui.core.model.rows import Band, Link, Quote
from tests.samples import on_a_line

FIBRE = Link(
    id="Fibre",
    mbps=2,
    port="2M",
    tariff=(Band(from_km=0, per_km_year=100),),
    alternatives=("Radio", "Satellite"),
)
RADIO = Link(id="Radio", mbps=4, port="2M", max_km=30, tariff=(Band(from_km=0, per_year=1000),))
SATELLITE = Link(id="Satellite", mbps=8, siteless=True, tariff=(Band(from_km=0, per_year=5000),))
QUOTES = (
    Quote(terminal="T2", site="S1", per_year=900),
    Quote(terminal="T2", site="S1", per_year=700, link="Radio"),
    Quote(terminal="T3", per_year=4000, link="Satellite"),
)


def rivals(**fields):
    project = on_a_line([0, 4, 100], [(1, "2M"), (10, "2M"), (60, "2M")])
    project = project.replace(links=(*project.links, FIBRE, RADIO, SATELLITE), quotes=QUOTES)
    changes = {name: {"link": "Fibre"} for name in project.terminal_index}
    changes["T1"]["backup_link"] = "Radio"
    return change_nodes(project, terminals=changes).replace(**fields)
