"""Taking results across an edit: whole if it cannot change a plan, or else priced again."""

from dataclasses import replace

import numpy as np

from accessnet_gui.core.costing.checker import InvalidPlanError, check_plan
from accessnet_gui.core.costing.plan import Backhaul, Connections, FittedRouter, LeasedUplink, Plan
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.model.circuits import MAIN, NO_SITE, UNSERVED
from accessnet_gui.core.model.equivalence import matching_circuits, same_problem
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.renaming import Renaming
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.presentation.phrases import listed, money


class CarryOver:
    """One edit's effect on results. Asked twice about one, it gives the same object."""

    def __init__(self, before: Project, after: Project) -> None:
        self._renaming, self._after = Renaming(before, after), after
        self._projects: list[tuple[Project, Project]] = []
        self._results: dict[tuple[Result, int], Result] = {}

    def renamed_project(self, project: Project) -> Project:
        if not self._renaming:
            return project
        for known, renamed in self._projects:
            if known is project:
                return renamed
        renamed = self._renaming.apply(project)
        self._projects.append((project, self._after if renamed == self._after else renamed))
        return self._projects[-1][1]

    def renamed(self, result: Result) -> Result:
        """Under its own assumptions still, with the new names."""
        return self._moved(result, self.renamed_project(result.project))

    def followed(self, result: Result) -> Result:
        """For the edited project, proof and all, if it still answers that; or else `renamed`."""
        renamed = self.renamed(result)
        if renamed.project == self._after or not _still_answers(renamed, self._after):
            return renamed
        return self._moved(renamed, self._after, same_rows=False)

    def _moved(self, result: Result, project: Project, *, same_rows: bool = True) -> Result:
        if project is result.project:
            return result
        if (key := (result, id(project))) not in self._results:
            plan = result.plan
            if plan:
                plan = _with_ids_of(project, plan) if same_rows else _with_links_of(project, plan)
            self._results[key] = replace(result, project=project, plan=plan)
        return self._results[key]


def caught_up(result: Result, project: Project) -> Result:
    """A result for an earlier state of the project, carried over every edit since."""
    if result.project == project:
        return result
    return CarryOver(result.project, project).followed(result)


def repriced(result: Result, project: Project) -> Result:
    """The same sites, links, equipment and uplinks under other assumptions, claiming no proof.

    Raises `InvalidPlanError` if those rule the plan out.
    """
    old = result.plan
    if old is None or result.project == project:
        return result
    chosen = _same_links(old, project)
    served = np.bincount(chosen.site + 1, minlength=len(project.sites) + 1)[1:].tolist()
    equipment = {
        site.id: old.equipment.get(site.id, ())
        for site, count in zip(project.sites, served, strict=True)
        if count or site.status == "required"
    }
    in_use = {site.id for site, count in zip(project.sites, served, strict=True) if count}
    plan = check_plan(project, chosen, equipment, _same_uplinks(old, project, in_use))
    note = "The same plan, priced again after an edit."
    if abs(plan.cost.total - old.cost.total) >= 0.005:
        note += f" It cost {money(old.cost.total, old.project.currency)} before."
    return Result(
        project, result.method, "feasible", result.seconds, plan, note=note, repriced=True
    )


def repriced_if_valid(result: Result, project: Project) -> Result:
    try:
        return repriced(result, project)
    except InvalidPlanError:
        return result


def why_invalid(result: Result, project: Project) -> str:
    """The rule of the project that a plan made under other assumptions breaks, if any."""
    try:
        repriced(result, project)
    except InvalidPlanError as error:
        return str(error)
    return ""


def _still_answers(result: Result, project: Project) -> bool:
    before, plan = result.project, result.plan
    if not same_problem(before, project):
        return False
    if plan is None or (before.cards, before.routers) == (project.cards, project.routers):
        return True
    # A re-priced plan may hold spare equipment of a model that no terminal needs any more.
    try:
        return (
            check_plan(project, connections_in(project, plan), plan.equipment, plan.uplinks).cost
            == plan.cost
        )
    except InvalidPlanError:
        return False


def connections_in(project: Project, plan: Plan) -> Connections:
    """A plan's links in another state of its project, less those whose site or type is gone."""
    before, old = plan.project, plan.connections()
    rows = matching_circuits(before, project)
    sites = np.array([*(project.site_index.get(s.id, NO_SITE) for s in before.sites), NO_SITE])
    old_site, old_link = np.append(old.site, NO_SITE)[rows], np.append(old.link, UNSERVED)[rows]
    # A link that was as asked for stays so, whatever is asked for now.
    was_asked = old_link == np.append(before.circuits.link, UNSERVED)[rows]
    link = np.where(was_asked, project.circuits.link, _link_positions(before, project)[old_link])
    is_siteless = np.array([*(k.siteless for k in project.links), False])[link]
    old_site[is_siteless] = NO_SITE
    is_lost = (old_link == UNSERVED) | ((old_site != NO_SITE) & (sites[old_site] == NO_SITE))
    return Connections(sites[old_site], np.where(is_lost, UNSERVED, link))


def _link_positions(before: Project, after: Project) -> Ints:
    """Where each link type is now, if anywhere. The last entry keeps `UNSERVED` so."""
    return np.array([*(after.link_index.get(k.id, UNSERVED) for k in before.links), UNSERVED])


def _same_links(plan: Plan, project: Project) -> Connections:
    chosen, before, circuits = connections_in(project, plan), plan.project, project.circuits
    is_missing = chosen.link == UNSERVED
    lost = plan.links.only(
        np.isin(plan.links.circuit, matching_circuits(before, project)[is_missing])
    )
    sites = [before.sites[at] for at in np.unique(lost.site) if at != NO_SITE]
    gone = [site.label for site in sites if site.id not in project.site_index]
    _refuse_if_gone(gone or [f"{before.links[at].id} links" for at in np.unique(lost.link)])
    is_wanted = ~project.terminal_is_optional
    is_wanted[circuits.terminal[~is_missing]] = True
    is_lacking = is_missing & is_wanted[circuits.terminal]
    for what, which in (
        ("link", is_lacking & (circuits.role == MAIN)),
        ("backup link", is_lacking),
    ):
        if names := [project.terminals[at].label for at in circuits.terminal[which].tolist()]:
            raise InvalidPlanError(f"It has no {what} for {listed(names, 3)}.")
    is_alternative = ~is_missing & (chosen.link != circuits.link)
    for asked, given in np.unique(
        np.column_stack((circuits.link, chosen.link))[is_alternative], axis=0
    ):
        if given not in project.services[asked]:
            raise InvalidPlanError(
                f"It gives {project.links[given].id} in place of {project.links[asked].id}, "
                "which does not have that alternative."
            )
    return chosen


def _same_uplinks(plan: Plan, project: Project, in_use: set[str]) -> dict[str, Backhaul]:
    """A site with no links left gives up its own, as all do once there are no hubs."""
    uplinks = {site: own for site, own in plan.uplinks.items() if site in in_use and project.hubs}
    leased = [each for own in uplinks.values() for each in own]
    hubs = {each.hub for each in leased} - project.hub_index.keys()
    types = {each.link for each in leased} - project.uplink_by_id.keys()
    gone = [f"hub {hub.label}" for hub in plan.project.hubs if hub.id in hubs]
    _refuse_if_gone(gone + [f"{name} uplinks" for name in sorted(types)])
    return uplinks


def _refuse_if_gone(names: list[str]) -> None:
    if names:
        raise InvalidPlanError(f"It uses {listed(names, 3)}, which the project no longer has.")


def _with_links_of(project: Project, plan: Plan) -> Plan:
    """The plan for a project that poses the same problem. Its link types may have moved."""
    given = _link_positions(plan.project, project)[plan.links.link]
    return replace(plan, project=project, links=replace(plan.links, link=given))


def _with_ids_of(project: Project, plan: Plan) -> Plan:
    """The plan for a project whose rows are its own project's, renamed."""

    def new_ids(table: str) -> dict[str, str]:
        pairs = zip(getattr(plan.project, table), getattr(project, table), strict=True)
        return {old.id: new.id for old, new in pairs if old.id != new.id}

    sites, routers, cards = new_ids("sites"), new_ids("routers"), new_ids("cards")
    hubs, types = new_ids("hubs"), new_ids("uplinks")
    if not (sites or routers or cards or hubs or types):
        return replace(plan, project=project)
    equipment = {
        sites.get(site, site): tuple(
            FittedRouter(routers.get(model, model), {cards.get(c, c): n for c, n in held.items()})
            for model, held in fitted
        )
        for site, fitted in plan.equipment.items()
    }
    uplinks = {
        sites.get(site, site): tuple(
            LeasedUplink(hubs.get(hub, hub), types.get(link, link), n) for hub, link, n in own
        )
        for site, own in plan.uplinks.items()
    }
    return replace(plan, project=project, equipment=equipment, uplinks=uplinks)
