"""What the map says of a node or a place."""

from collections.abc import Mapping

import numpy as np

from accessnet_gui.core.basemap.scene import Node, Scene
from accessnet_gui.core.costing.plan import Plan, count_models
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.rows import Site, Terminal
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.presentation.phrases import counted, length, listed, money, rate
from accessnet_gui.views.map.painting.network_layer import NetworkLayer


def describe_node(network: NetworkLayer, node: Node) -> list[str]:
    """A title, then a line for each fact."""
    scene, shares = network.scene, network.symbology.shares
    row = scene.row(node)
    title = f"{row.name} ({row.id})" if row.name and row.name != row.id else row.id
    if isinstance(row, Site):
        lines = _site_lines(scene, node.position, row)
        if shares:
            lines.insert(1, f"Opened in {100 * shares.get(row.id, 0):.0f} % of the plans")
    else:
        lines = _terminal_lines(scene, node.position, row)
        if node.position in network.symbology.unreachable:
            lines.insert(1, "Cannot be connected to any site")
    return [title, *lines, *_bar_lines(scene, node)]


def name_node(scene: Scene, node: Node) -> str:
    """Enough to tell nodes apart in a list."""
    row = scene.row(node)
    kind = "site" if isinstance(row, Site) else f"{row.link} terminal"
    return f"{row.name[:60]} — {kind} {row.id}" if row.name else f"{row.id[:60]} — {kind}"


def describe_place(xy: Floats, geographic: bool) -> str:
    x, y = xy.tolist()
    if geographic:
        return f"{abs(y):.4f}° {'NS'[y < 0]}, {abs(x):.4f}° {'EW'[x < 0]}"
    return f"x {x:z,.2f} km, y {y:z,.2f} km"


def _site_lines(scene: Scene, position: int, site: Site) -> list[str]:
    cost = money(site.opening_cost, scene.project.currency)
    lines = [f"{site.status.capitalize()} site, {cost} to open"]
    if scene.plan and not scene.out_of_date:
        if site.id in scene.plan.equipment:
            lines.append(f"Open, serving {counted(int(scene.load[position]), 'terminal')}")
            routers, cards = count_models(scene.plan.equipment[site.id])
            lines += _model_lines({"Routers": routers, "Cards": cards})
        else:
            lines.append("Closed in this plan")
    if site.max_routers is not None:
        lines.append(f"At most {counted(site.max_routers, 'router')}")
    if site.max_mbps is not None:
        lines.append(f"At most {rate(site.max_mbps)}")
    if owned := site.installed:
        lines += _model_lines({"Installed routers": owned.routers, "Installed cards": owned.cards})
    return lines


def _model_lines(groups: Mapping[str, Mapping[str, int]]) -> list[str]:
    return [
        f"{title}: {listed([f'{count:,} × {model}' for model, count in counts.items()])}"
        for title, counts in groups.items()
        if counts
    ]


def _terminal_lines(scene: Scene, position: int, terminal: Terminal) -> list[str]:
    project, plan = scene.project, scene.plan
    link = project.link_by_id[terminal.link]
    lines = [f"Terminal on a {link.id} link ({rate(link.mbps)})"]
    if plan and not scene.out_of_date:
        for row in plan.links.of_terminal(position):
            lines += _link_lines(plan, row)
    if link.max_km is not None:
        lines.append(f"Reaches {length(link.max_km)}")
    if terminal.pinned_site:
        lines.append(f"Pinned to {project.sites[project.terminal_pin[position]].label}")
    return lines


def _link_lines(plan: Plan, row: int) -> list[str]:
    project, links = plan.project, plan.links
    site, km = links.site[row], float(links.km[row])
    lines = [] if site == NO_SITE else [f"To {project.sites[site].label}, {length(km)}"]
    prices = {"once": float(links.one_off[row]), "a year": float(links.per_year[row])}
    paid = [f"{money(cost, project.currency)} {when}" for when, cost in prices.items() if cost]
    return [*lines, listed(paid)] if paid else lines


def _bar_lines(scene: Scene, node: Node) -> list[str]:
    bars, project = scene.bars, scene.project
    if node.kind == "site":
        count = int(np.count_nonzero(bars.sites == node.position))
        return [f"Barred to {counted(count, 'terminal')}"] if count else []
    sites = [project.sites[site].label for site in bars.sites[bars.terminals == node.position]]
    return [f"Barred from {listed(sites, 3)}"] if sites else []
