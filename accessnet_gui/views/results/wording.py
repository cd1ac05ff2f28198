"""Names and sentences that the result views share."""

from html import escape

from accessnet_gui.core.costing.comparison import Standing
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import counted, money, percent, weight
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, MANUAL, origin_of

KEEP_GOING_TIP = "Go on from this plan and its bound, for up to the whole time limit"


def method_title(key: str) -> str:
    """A method's name, with its acronym spelt out."""
    method = origin_of(key)
    if method.key in (DEFAULT_METHOD, MANUAL.key):
        return method.short_name
    return f"{method.full_name} ({method.short_name})"


def method_offer(key: str, project: Project) -> tuple[str, str]:
    """A method's entry in a list to choose from, and its tip."""
    method = origin_of(key)
    if reason := method.why_not_applicable(project):
        return f"{method.short_name}: not applicable", reason
    return method_title(key), method.summary


def horizon(project: Project) -> str:
    return f"over {project.horizon_years:g} year{'' if project.horizon_years == 1 else 's'}"


def saving_sentence(standing: Standing, currency: str) -> str:
    """How a plan fares beside standard practice: in weight under a budget, or else in money."""
    if standing.gain:
        share = f" ({percent(abs(standing.gain_share))})" if standing.gain_share else ""
        more = "more" if standing.gain > 0 else "less"
        return f"Serves {weight(abs(standing.gain))}{share} {more} than standard practice"
    if standing.saving is None or standing.saving_share is None:
        return ""
    is_budgeted = standing.gain is not None
    if abs(standing.saving) < 0.005:
        return f"{'Serves and costs' if is_budgeted else 'Costs'} the same as standard practice"
    amount = f"{money(abs(standing.saving), currency)} ({percent(abs(standing.saving_share))})"
    amount += " less" if standing.saving > 0 else " more"
    if is_budgeted:
        return f"Serves as much as standard practice, for {amount}"
    return f"{amount} than standard practice"


def links_at(terminals: int, backups: int) -> str:
    """What ends at a site."""
    if not backups:
        return counted(terminals, "terminal")
    return f"{counted(terminals, 'terminal')} and " * bool(terminals) + counted(backups, "backup")


def keyed(colour: str, text: str, mark: str = "■") -> str:
    """An entry of a legend, as rich text."""
    unbroken = escape(text).replace(" ", "&nbsp;")
    return f'<span style="color: {colour}">{mark}</span>&nbsp;{unbroken}'


def basis(project: Project) -> str:
    """What a total is counted in. Totals on different bases cannot be set against each other."""
    return f"{project.currency} {horizon(project)}"


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"
