"""The rule that keeps a circuit from a site or a service, in the planner's words."""

import math
from collections.abc import Sequence

import numpy as np

from accessnet_gui.core.costing.checker import price_links
from accessnet_gui.core.model.circuits import NO_SITE, ROLES
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import counted, length, rate
from accessnet_gui.core.whatif.draft import PlanDraft
from accessnet_gui.core.whatif.offers import can_be_plugged, offers_anywhere


def why_not_at(draft: PlanDraft, circuit: int, site: int, links: Sequence[int]) -> str:
    """Why the circuit may have none of these link types at a site."""
    types = draft.project.links
    fitting = [link for link in links if types[link].siteless == (site == NO_SITE)] or links[:1]
    return " ".join(dict.fromkeys(_obstacle(draft, circuit, site, link) for link in fitting))


def why_nowhere(draft: PlanDraft, circuit: int, links: Sequence[int]) -> str:
    """Why it may have none of them anywhere, told by the site that comes closest."""
    project = draft.project
    for offer in offers_anywhere(project, circuit):
        if offer.link in links:
            return why_not_at(draft, circuit, offer.site, links)
    site = int(project.circuits.pin[circuit])
    if all(project.links[link].siteless for link in links):
        site = NO_SITE
    elif site == NO_SITE:
        usable = np.flatnonzero([row.status != "excluded" for row in project.sites])
        if not len(usable):
            return "There is no site that may be used."
        km = project.lengths.km(int(project.circuits.terminal[circuit]), usable, links[0])
        site = int(usable[km.argmin()])
    return why_not_at(draft, circuit, site, links)


def over_the_cap(project: Project, site: int) -> str:
    cap = counted(project.max_open_sites or 0, "open site")
    label = project.sites[site].label
    return f"Opening {label} would pass the cap of {cap}. Close another, or raise the cap."


def too_much_traffic(draft: PlanDraft, site: int, circuit: int) -> str:
    """Why no backhaul takes a site's traffic with this circuit's."""
    project, row = draft.project, draft.project.sites[site]
    text = f"{row.label} would carry {rate(draft.sold(site, circuit) / project.contention)}"
    if row.uplink_mbps is not None:
        text += f", over the {rate(row.uplink_mbps)} of its own backhaul"
    if not project.hubs:
        return f"{text}. Raise that, or add a hub."
    if project.hubs_per_site > 1:
        return f"{text}, but uplinks do not reach two hubs from there. Add a hub, or more reach."
    return f"{text}, but no uplink reaches a hub from there. Add a hub, or more reach."


def _obstacle(draft: PlanDraft, circuit: int, site: int, link_at: int) -> str:
    project = draft.project
    link = project.links[link_at]
    terminal = project.terminals[project.circuits.terminal[circuit]]
    if (pin := project.circuits.pin[circuit]) not in (NO_SITE, site):
        return f"{terminal.label} is pinned to {project.sites[pin].label}. Unpin it first."
    if draft.clashes(circuit, site):
        return _clash(draft, circuit, site)
    if link.siteless != (site == NO_SITE):
        return f"{link.id} links use no site."
    if unpriced := _why_unpriced(project, circuit, site, link_at):
        return unpriced
    if not can_be_plugged(project, link):
        return f"No router takes a card with {link.port_type} ports. Add one to the catalogue."
    if draft.passes_cap(site):
        return over_the_cap(project, site)
    if not draft.can_carry(site, circuit):
        return too_much_traffic(draft, site, circuit)
    return (
        f"{project.sites[site].label} has no room for another {link.id} link. "
        "Raise its limit on routers or on throughput."
    )


def _why_unpriced(project: Project, circuit: int, site: int, link_at: int) -> str:
    priced = price_links(project, *(np.array([at]) for at in (circuit, site, link_at)))
    if priced.cost.item() < math.inf:
        return ""
    link, terminal = project.links[link_at], project.terminals[priced.terminal.item()]
    if site == NO_SITE:
        if _is_banned(project, terminal.id, None, link.id):
            return f"A quote bars {link.id} for {terminal.label}."
        return f"{link.id} has no price for {terminal.label}. Add a tariff band or a quote."
    row, km = project.sites[site], priced.km.item()
    if row.status == "excluded":
        return f"{row.label} is excluded. Make it a candidate first."
    if _is_banned(project, terminal.id, row.id, None):
        return f"A quote bars {terminal.label} from {row.label}."
    if _is_banned(project, terminal.id, row.id, link.id):
        return f"A quote bars {link.id} links from {terminal.label} to {row.label}."
    if km == math.inf:
        return f"There is no way by road from {terminal.label} to {row.label}."
    if link.max_km is not None and km > link.max_km:
        return f"{row.label} is {length(km)} away, but {link.id} links reach {length(link.max_km)}."
    return f"{link.id} links have no price for {length(km)}. Add a tariff band or a quote."


def _clash(draft: PlanDraft, circuit: int, site: int) -> str:
    project, circuits = draft.project, draft.project.circuits
    sibling = int(circuits.sibling[circuit])
    label = project.terminals[circuits.terminal[circuit]].label
    other = f"{label}'s {ROLES[circuits.role[sibling]]} link"
    if site == NO_SITE:
        return f"{other} needs no site either, and only one of the two may be siteless."
    row, taken = project.sites[site], project.sites[draft.link_of(sibling).site]
    where = "" if row is taken else f", in zone {row.zone} like {row.label}"
    return f"{other} ends at {taken.label}{where}. The two must end in different zones."


def _is_banned(project: Project, terminal: str, site: str | None, link: str | None) -> bool:
    """A ban that names no link type holds for them all."""
    bans = (q for q in project.quotes if not q.available and q.link in (None, link))
    return any((ban.terminal, ban.site) == (terminal, site) for ban in bans)
