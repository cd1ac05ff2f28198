"""What a plan serves and spends, in the same words in the window, the terminal and reports."""

from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import counted, money, weight

WITHOUT_SITE = "no site"
WITHOUT_LINK = "unserved"


def is_weighted(project: Project) -> bool:
    """If not, a weight is a count of terminals, and is best called that."""
    return bool((project.terminal_weight != 1).any())


def weight_served(plan: Plan) -> str:
    return f"{weight(plan.weight)} of {weight(float(plan.project.terminal_weight.sum()))}"


def terminals_served(plan: Plan) -> str:
    return f"{int(plan.served.sum()):,} of {counted(len(plan.served), 'terminal')}"


def served(plan: Plan) -> str:
    """Completes "It serves …"."""
    if not is_weighted(plan.project):
        return terminals_served(plan)
    return f"a weight of {weight_served(plan)} ({terminals_served(plan)})"


def spent(plan: Plan) -> str:
    """Its total, and the budget if there is one."""
    total, budget, currency = plan.cost.total, plan.project.budget, plan.project.currency
    if budget is None:
        return money(total, currency)
    return f"{money(total)} of {money(budget, currency)}"


def in_brief(plan: Plan) -> str:
    """What it is ranked by."""
    total = money(plan.cost.total, plan.project.currency)
    return total if plan.project.budget is None else f"{weight_served(plan)} served for {total}"
