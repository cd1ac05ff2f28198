"""Plans to export, made without a solver so that their costs can be worked out by hand."""

import numpy as np

from accessnet_gui.core.costing.checker import check_plan
from accessnet_gui.core.costing.plan import FittedRouter
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.rows import Installed, Quote, Site, Terminal

AWKWARD_NAMES = ("=1+1", "<b>A & B</b>", "<r>x</r>", "]]>\"'", "東京", "مدرسة", "_x0041_", "a,b;c")


def result_of(project, site_of, method="auto", bound=None):
    """Each open site gets router A with one 16x2M card."""
    router = (FittedRouter("A", {"16x2M": 1}),)
    plan = check_plan(project, np.array(site_of), {project.sites[j].id: router for j in site_of})
    return Result(project, method, "feasible", 0.5, plan, bound)


def valley(**changes):
    """Three terminals with quoted links, and three sites of which Albi owns a router."""
    owned = Installed(routers={"A": 1})
    sites = [
        Site(id="S0", name="Rodez", x=2.57, y=44.35, opening_cost=9_000, extra={"owner": "Town"}),
        Site(id="S1", name="Albi", x=2.15, y=43.93, opening_cost=15_000, installed=owned),
        Site(id="S2", name="Castres", x=2.24, y=43.6, opening_cost=12_000, per_year=500),
    ]
    terminals = [
        Terminal(id="007", name="Gaillac", x=1.9, y=43.9, link="2M", extra={"pupils": "120"}),
        Terminal(id="T2", name="Carmaux", x=2.16, y=44.05, link="2M", extra={"code": "081"}),
        Terminal(id="T3", name="Mazamet", x=2.37, y=43.49, link="2M"),
    ]
    quotes = [
        Quote(terminal=terminal.id, site=site.id, install=100, per_year=1_000)
        for terminal in terminals
        for site in sites
    ]
    project = new_project(name="Tarn").replace(sites=sites, terminals=terminals, quotes=quotes)
    return project.replace(**{"horizon_years": 2, **changes})


def valley_export(**changes):
    """Links 6,300 + sites 28,000 + routers 6,000 + cards 4,000 = 44,300; standard practice opens
    Rodez too, for 17,000 more."""
    project = valley(**changes)
    usual = result_of(project, [1, 0, 2], "sp")
    return ExportData(result_of(project, [1, 1, 2], bound=44_000), (usual,))


def named(*names, longitudes=(2.0, 2.1), coordinates="lonlat"):
    """For each name, a site and a terminal that bear it, in an imported column too."""

    def fields(number, name, x):
        return {"id": f"N{number}", "name": name, "x": x, "y": number / 10, "extra": {"note": name}}

    site_x, terminal_x = longitudes
    project = new_project(coordinates, names[0] if names else "Empty").replace(
        sites=[Site(**fields(*each, site_x), opening_cost=1) for each in enumerate(names)],
        terminals=[Terminal(**fields(*each, terminal_x), link="2M") for each in enumerate(names)],
    )
    return ExportData(result_of(project, range(len(names))))
