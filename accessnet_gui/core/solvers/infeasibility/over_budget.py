"""Why a budget leaves no plan."""

import numpy as np

from accessnet_gui.core.costing.finding import Finding
from accessnet_gui.core.costing.result import OPTIMAL_GAP, relative_gap
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import counted, listed, money


def essentials_over_budget(project: Project, least: float, enough: float) -> Finding:
    """`least` bounds what the essential terminals and required sites cost; `enough` is a plan's."""
    terminals = [terminal for terminal in project.terminals if terminal.essential]
    sites = [site for site in project.sites if site.status == "required"]
    needs = [counted(len(terminals), "essential terminal")] if terminals else []
    needs += [counted(len(sites), "required site")] if sites else []
    currency, remedies = project.currency, ["Raise the budget"]
    amount = f"at least {money(float(np.floor(least)), currency)}"
    if enough < np.inf:
        enough = float(np.ceil(enough))
        remedies[0] += f" to {money(enough, currency)}"
        if relative_gap(enough, least) <= OPTIMAL_GAP:
            amount = money(enough, currency)
    remedies += ["make fewer terminals essential"] if terminals else []
    remedies += ["require fewer sites"] if sites else []
    verb = "needs" if len(terminals) + len(sites) == 1 else "need"
    message = (
        f"The budget is {money(project.budget or 0.0, currency)}, but {listed(needs)} {verb} "
        f"{amount}. {', or '.join(remedies)}."
    )
    return Finding(
        "error", message, *(tuple(row.id for row in rows) for rows in (terminals, sites))
    )
