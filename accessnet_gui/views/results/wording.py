"""Names and sentences that the result views share."""

from html import escape

from accessnet_gui.core.costing.comparison import Standing
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.presentation.phrases import money, percent
from accessnet_gui.core.solvers.methods import DEFAULT_METHOD, MANUAL, origin_of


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
    if standing.saving is None or standing.saving_share is None:
        return ""
    if abs(standing.saving) < 0.005:
        return "Costs the same as standard practice"
    amount = f"{money(abs(standing.saving), currency)} ({percent(abs(standing.saving_share))})"
    return f"{amount} {'less' if standing.saving > 0 else 'more'} than standard practice"


def keyed(colour: str, text: str, mark: str = "■") -> str:
    """An entry of a legend, as rich text."""
    unbroken = escape(text).replace(" ", "&nbsp;")
    return f'<span style="color: {colour}">{mark}</span>&nbsp;{unbroken}'


def basis(project: Project) -> str:
    """What a total is counted in. Totals on different bases cannot be set against each other."""
    return f"{project.currency} {horizon(project)}"


def shortened(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[: most - 1].rstrip()}…"
