"""Why the cap on open sites leaves no plan, and the least cap that would do."""

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.costing.problem import Problem
from accessnet_gui.core.presentation.phrases import counted
from accessnet_gui.core.solvers.infeasibility.feasibility import MostServed, serve_most
from accessnet_gui.core.system.halt import Halt

_SHARE_FOR_A_TRIAL = 0.3


def cap_too_low(cap: int, uncapped: Problem, served: MostServed, halt: Halt) -> Finding:
    """The `cap` is proven too low. `served` is what could be served without it."""
    project, required = uncapped.project, int(uncapped.required.sum())

    def opened(served: MostServed) -> int:
        return required + uncapped.opened(uncapped.ports(served.assignment))

    least = low = cap + 1
    enough = opened(served) if served.is_complete else None
    while enough is not None and low < enough and not halt:
        middle = (low + enough) // 2
        with halt.within(_SHARE_FOR_A_TRIAL * halt.seconds_left) as patience:
            trial = serve_most(Problem(project.replace(max_open_sites=middle), halt), patience)
        if trial.is_complete:
            enough = opened(trial)
        else:
            low = middle + 1
            least = low if trial.is_impossible else least

    whom = "every terminal" if project.budget is None else "the essential terminals"
    takes = f"{least:,}" if least == enough else f"at least {least:,}"
    takes += f", with the {counted(required, 'required site')}" if required else ""
    remedies = ["Raise the cap" + (f" to {enough:,}" if enough else "")]
    if any(link.max_km is not None for link in project.links):
        remedies.append("let links reach further")
    if uncapped.has_equipment_limits.any():
        remedies.append("raise the sites' limits")
    if (uncapped.most_traffic < float("inf")).any():
        remedies.append("give more backhaul to the sites that can lease none")
    if any(terminal.pinned_site for terminal in project.terminals):
        remedies.append("unpin terminals")
    message = f"At most {counted(cap, 'site')} may open, but serving {whom} takes {takes}."
    if len(uncapped.protected) and least == 2:
        message += " A backup must end in another zone than its main link."
    return Finding("error", f"{message} {', or '.join(remedies)}.")
