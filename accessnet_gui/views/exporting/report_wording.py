"""What the report says about a plan, for a reader who knows nothing of optimisation."""

import math

from accessnet_gui.core.costing.result import OPTIMAL_GAP
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.model.guidance import what_to_add
from accessnet_gui.core.presentation.phrases import counted, length, money, percent, percent_at_most
from accessnet_gui.core.solvers.methods import origin_of
from accessnet_gui.views.exporting.page_figures import Headline
from accessnet_gui.views.results.wording import horizon, method_title, saving_sentence


def headlines(export_data: ExportData) -> list[Headline]:
    project = export_data.project
    total = money(export_data.plan.cost.total, project.currency)
    discounted = f", discounted at {percent(project.discount_rate)}" * bool(project.discount_rate)
    cost = Headline("Total cost", total, horizon(project) + discounted)
    return [cost, _saving(export_data), _proof(export_data)]


def _saving(export_data: ExportData) -> Headline:
    caption, place = "Saving over standard practice", export_data.standing
    if place.saving is None or place.saving_share is None:
        reason = "was not solved"
        if usual := export_data.standard_practice:
            reason = "found no plan" if usual.applicable else "is not applicable"
        return Headline(caption, "Unknown", f"standard practice {reason}")
    if abs(place.saving) < 0.005:
        return Headline(caption, "None", "it costs the same")
    amount = money(abs(place.saving), export_data.project.currency)
    if place.saving < 0:
        caption = "Extra cost over standard practice"
    return Headline(
        caption,
        amount,
        f"{percent(abs(place.saving_share))} {'less' if place.saving > 0 else 'more'}",
    )


def _proof(export_data: ExportData) -> Headline:
    caption, gap = "Proven gap", export_data.standing.gap
    if gap is None or math.isinf(gap):
        return Headline(caption, "Not proven", "a cheaper plan may exist")
    if gap <= OPTIMAL_GAP:
        return Headline(caption, "Proven optimal", f"to within {percent(OPTIMAL_GAP)}")
    return Headline(caption, f"At most {percent_at_most(gap)}", "above the best possible")


def overview(export_data: ExportData) -> str:
    project, plan = export_data.project, export_data.plan
    if not project.terminals:
        return f"There is nothing to connect yet. {what_to_add(project)}"
    one_off = money(sum(line.one_off for line in export_data.bill), project.currency)
    per_year = money(sum(line.per_year for line in export_data.bill), project.currency)
    return (
        f"The plan connects {counted(len(plan.links.main()), 'terminal')} through "
        f"{len(plan.equipment):,} of {counted(len(project.sites), 'possible site')}, over "
        f"{length(float(plan.links.km.sum()))} of leased links. It costs {one_off} once, then "
        f"{per_year} a year."
    )


def comparison_text(export_data: ExportData) -> str:
    text = (
        "Standard practice chooses the sites and links first, as if equipment were free, and then "
        "buys the routers and cards that they need."
    )
    if export_data.result is export_data.standard_practice:
        return f"{text} This plan was made that way."
    saving = saving_sentence(export_data.standing, export_data.project.currency)
    if not saving:
        return text
    return f"{text} This plan costs {saving.removeprefix('Costs ')}."


def method_text(export_data: ExportData) -> str:
    result, bound = export_data.result, export_data.lower_bound
    sentences = [f"Method: {method_title(result.method)}.", origin_of(result.method).summary]
    if bound:
        floor = money(math.floor(bound), export_data.project.currency)
        sentences.append(f"Under the project's assumptions, no plan can cost less than {floor}.")
    note = "It was made under earlier assumptions, and priced again." if result.repriced else ""
    return " ".join([*sentences, note or result.note])
