"""What the map says of a node or a place."""

from collections import defaultdict
from collections.abc import Mapping

import numpy as np

from accessnet_gui.core.basemap.bans import types_offered
from accessnet_gui.core.basemap.nodes import Node
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.costing.plan import Plan, count_models
from accessnet_gui.core.model.circuits import BACKUP, NO_SITE, ROLES
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Hub, Site, Terminal
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.presentation.phrases import counted, length, listed, money, rate, weight
from accessnet_gui.views.map.controls.backhaul_details import backhaul_lines, hub_lines
from accessnet_gui.views.map.painting.network_layer import NetworkLayer

_LINK_NAMES = [f"{role.capitalize()} link" for role in ROLES]


def describe_node(network: NetworkLayer, node: Node) -> list[str]:
    """A title, then a line for each fact."""
    scene, shares = network.scene, network.symbology.shares
    row = scene.row(node)
    title = f"{row.name} ({row.id})" if row.name and row.name != row.id else row.id
    if isinstance(row, Hub):
        return [title, *hub_lines(scene, row)]
    if isinstance(row, Site):
        lines = _site_lines(scene, node.position, row)
        if shares:
            lines.insert(1, f"Opened in {100 * shares.get(row.id, 0):.0f} % of the plans")
    else:
        lines = _terminal_lines(scene, node.position, row)
        if classes := network.symbology.classes:
            lines.insert(1, [*classes.captions, classes.rest][classes.of_terminal[node.position]])
        if node.position in network.symbology.unreachable:
            lines.insert(1, "Cannot be connected to any site")
    return [title, *lines, *_bar_lines(scene, node)]


def describe_link(plan: Plan, row: int) -> list[str]:
    """Whose it is; and its facts, unless it is all that its terminal could have."""
    project, terminal = plan.project, plan.links.terminal[row]
    label = project.terminals[terminal].label
    if _is_plain(project, terminal):
        return [f"Link of {label}"]
    return [f"{_LINK_NAMES[plan.links.role[row]]} of {label}", *_link_lines(plan, row, "Type")]


def name_node(scene: Scene, node: Node) -> str:
    """Enough to tell nodes apart in a list."""
    row = scene.row(node)
    kind = f"{row.link} terminal" if isinstance(row, Terminal) else node.kind
    return f"{row.name[:60]} — {kind} {row.id}" if row.name else f"{row.id[:60]} — {kind}"


def describe_place(xy: Floats, geographic: bool) -> str:
    x, y = xy.tolist()
    if geographic:
        return f"{abs(y):.4f}° {'NS'[y < 0]}, {abs(x):.4f}° {'EW'[x < 0]}"
    return f"x {x:z,.2f} km, y {y:z,.2f} km"


def _site_lines(scene: Scene, position: int, site: Site) -> list[str]:
    cost = money(site.opening_cost, scene.project.currency)
    lines = [f"{site.status.capitalize()} site, {cost} to open"]
    if site.zone:
        mates = [scene.project.sites[at].label for at in scene.zone_mates(np.array([position]))]
        lines.append(f"Zone {site.zone}" + f", with {listed(mates, 3)}" * bool(mates))
    if scene.plan and not scene.out_of_date:
        if site.id in scene.plan.equipment:
            lines.append(f"Open, serving {counted(int(scene.load[position]), 'terminal')}")
            if backups := int((scene.links.role[scene.links.site == position] == BACKUP).sum()):
                lines[-1] += f", {backups:,} by a backup link"
            routers, cards = count_models(scene.plan.equipment[site.id])
            lines += _model_lines({"Routers": routers, "Cards": cards})
            lines += backhaul_lines(scene.plan, site)
        else:
            lines.append("Closed in this plan")
    if site.max_routers is not None:
        lines.append(f"At most {counted(site.max_routers, 'router')}")
    if site.max_mbps is not None:
        lines.append(f"At most {rate(site.max_mbps)}")
    if site.uplink_mbps is not None:
        lines.append(f"Has {rate(site.uplink_mbps)} of backhaul already")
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
    link, plain = project.link_by_id[terminal.link], _is_plain(project, position)
    lines = [f"Terminal {'on' if plain else 'asking for'} a {link.id} link ({rate(link.mbps)})"]
    if terminal.backup_link is not None:
        lines[0] += f" and a {terminal.backup_link} backup"
    if project.budget is not None:
        lines.append(f"Weight {weight(terminal.weight)}{', essential' * terminal.essential}")
    if plan and not scene.out_of_date:
        if scene.unserved[position]:
            lines.append("Unserved in this plan")
        for row in plan.links.of_terminal(position):
            lines += _link_lines(plan, row, _LINK_NAMES[plan.links.role[row]] * (not plain))
    for offered in (project.links[at] for at in types_offered(project, position)):
        if offered.max_km is not None and not offered.siteless:
            reaches = "Reaches" if plain else f"{offered.id} reaches"
            lines.append(f"{reaches} {length(offered.max_km)}")
    if terminal.pinned_site:
        pinned = "Pinned" if terminal.backup_link is None else "Main link pinned"
        lines.append(f"{pinned} to {project.sites[project.terminal_pin[position]].label}")
    return lines


def _is_plain(project: Project, terminal: int) -> bool:
    """Whether it has one link, of a known type and to a site, which then needs no naming."""
    first, *others = types_offered(project, terminal)
    protected = project.terminals[terminal].backup_link is not None
    return not (others or protected or project.links[first].siteless)


def _link_lines(plan: Plan, row: int, name: str) -> list[str]:
    """Its way and its price; and, after a name, its type."""
    project, links = plan.project, plan.links
    site, km = links.site[row], float(links.km[row])
    way = "no site" if site == NO_SITE else f"to {project.sites[site].label}, {length(km)}"
    if name:
        given, asked = links.link[row], project.circuits.link[links.circuit[row]]
        instead = f" in place of {project.links[asked].id}" * bool(given != asked)
        way = f"{name}: {project.links[given].id}{instead}, {way}"
    prices = {"once": float(links.one_off[row]), "a year": float(links.per_year[row])}
    paid = [f"{money(cost, project.currency)} {when}" for when, cost in prices.items() if cost]
    return [way[0].upper() + way[1:], *([listed(paid)] if paid else [])]


def _bar_lines(scene: Scene, node: Node) -> list[str]:
    project = scene.project
    if node.kind == "site":
        kinds = {"Barred": scene.bars, "Partly barred": scene.type_bars}
        counts = {kind: int((bars.sites == node.position).sum()) for kind, bars in kinds.items()}
        return [f"{kind} to {counted(n, 'terminal')}" for kind, n in counts.items() if n]
    lines, sites = [], defaultdict(list)
    for terminal, site, links in scene.bans:
        if terminal == node.position and site == NO_SITE:
            lines.append(f"{listed(links)} not available here")
        elif terminal == node.position:
            sites[f"{listed(links)} barred" if links else "Barred"].append(
                project.sites[site].label
            )
    return [*(f"{kind} from {listed(names, 3)}" for kind, names in sites.items()), *lines]
