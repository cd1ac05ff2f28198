"""What to tell the planner about an edit whose effect may be out of sight."""

from collections.abc import Sequence

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.defaults import EXAMPLE_UPLINKS
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import counted, listed
from accessnet_gui.core.whatif.scenario import Scenario


def about_deleted_sites(before: Project, after: Project, plan: Plan | None) -> str:
    """What went with them; empty if nothing used them."""
    if before.sites is after.sites:
        return ""
    gone = {site.id: site.label for site in before.sites if site.id not in after.site_index}
    if len(after.sites) != len(before.sites) - len(gone) or not gone:  # As when an id changes.
        return ""
    in_use = gone.keys() & plan.equipment.keys() if plan else ()
    served = len({at for site in in_use for at in plan.terminals_at(site).tolist()}) if plan else 0
    dropped = {
        "pin": sum(terminal.pinned_site in gone for terminal in before.terminals),
        "quote": sum(quote.site in gone for quote in before.quotes),
    }
    lost = [counted(count, noun) for noun, count in dropped.items() if count]
    if not (served or lost):
        return ""
    text = f"Deleted {listed(list(gone.values()), 2)}"
    text += f", which served {counted(served, 'terminal')}" if served else ""
    text += f", along with {listed(lost)}" if lost else ""
    return f"{text}. {'Solve again, or undo.' if served else 'Undo takes it back.'}"


def about_hubs(before: Project, after: Project, plan: Plan | None) -> str:
    """What the first one brings, and what goes with one in use."""
    if after.hubs and not before.hubs:
        examples = " The uplink prices are examples: set yours in the Catalogue."
        is_example = not before.uplinks and after.uplinks == EXAMPLE_UPLINKS
        return "Open sites now pay for uplinks to a hub." + examples * is_example
    if len(after.hubs) >= len(before.hubs) or not plan:
        return ""
    if not after.hubs:
        return "With no hubs left, sites lease no uplinks."
    gone = {hub.id: hub.label for hub in before.hubs if hub.id not in after.hub_index}
    sites = sum(any(u.hub in gone for u in leased) for leased in plan.uplinks.values())
    names = listed(list(gone.values()), 2)
    return f"Deleted {names}, with the uplinks of {counted(sites, 'site')}." if sites else ""


def about_kept_scenarios(before: Sequence[Scenario], after: Sequence[Scenario]) -> str:
    if len(after) <= len(before):
        return ""
    return f"Kept “{after[-1].name}”. It is listed in the Scenarios tab, under the map."
