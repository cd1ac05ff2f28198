"""What the report says about a plan, for a reader who knows nothing of optimisation."""

import math

from accessnet_gui.core.costing.comparison import Standing
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.costing.plan_wording import is_weighted, terminals_served, weight_served
from accessnet_gui.core.costing.result import OPTIMAL_GAP, describe_weight_bound
from accessnet_gui.core.costing.usage import links_by_role
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.model.circuits import BACKUP, NO_SITE
from accessnet_gui.core.model.guidance import what_to_add
from accessnet_gui.core.presentation.phrases import (
    counted,
    length,
    listed,
    money,
    percent,
    percent_at_most,
    weight_at_most,
)
from accessnet_gui.core.solvers.methods import origin_of
from accessnet_gui.views.exporting.page_figures import Headline
from accessnet_gui.views.results.wording import horizon, method_title, saving_sentence


def headlines(export_data: ExportData) -> list[Headline]:
    project = export_data.project
    total = money(export_data.plan.cost.total, project.currency)
    discounted = f", discounted at {percent(project.discount_rate)}" * bool(project.discount_rate)
    cost = Headline("Total cost", total, horizon(project) + discounted)
    if project.budget is None:
        return [cost, _saving(export_data), _proof(export_data)]
    budget = f"of {money(project.budget, project.currency)} {horizon(project)}"
    return [
        _served(export_data.plan),
        Headline("Spent", total, budget),
        _most(export_data.standing),
    ]


def _served(plan: Plan) -> Headline:
    if is_weighted(plan.project):
        return Headline("Weight served", weight_served(plan), terminals_served(plan))
    return Headline("Terminals served", weight_served(plan), f"{len(plan.unserved):,} unserved")


def _most(place: Standing) -> Headline:
    if place.weight_bound is None or place.gap is None:
        return Headline("Proven gap", "Not proven", "another plan may serve more")
    remark = "within this budget" + ": optimal" * (place.gap <= OPTIMAL_GAP)
    return Headline("No plan serves more than", weight_at_most(place.weight_bound), remark)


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
    connects = "The plan serves no terminal."
    if plan.links:
        connects = (
            f"The plan connects {counted(len(plan.links.main()), 'terminal')} through "
            f"{len(plan.equipment):,} of {counted(len(project.sites), 'possible site')}, over "
            f"{length(float(plan.links.km.sum()))} of leased links."
        )
    if plan.road_km is not None:
        connects = f"{connects.removesuffix('.')}, and uses {length(plan.road_km)} of road."
    counts = links_by_role(plan)
    backups, siteless = int(counts[:, BACKUP].sum()), int(counts[NO_SITE].sum())
    extras = [counted(backups, "backup link")] * bool(backups)
    extras += [f"{counted(siteless, 'link')} with no site"] * bool(siteless)
    if uplinks := [leased for own in plan.uplinks.values() for leased in own]:
        units, hubs = sum(each.units for each in uplinks), {each.hub for each in uplinks}
        extras.append(f"{counted(units, 'uplink')} to {counted(len(hubs), 'hub')}")
    sentences = (
        connects,
        f"It has {listed(extras)}." if extras else "",
        f"It costs {one_off} once, then {per_year} a year.",
        _beside_usual(export_data, "It") if project.budget is not None else "",
    )
    return " ".join(filter(None, sentences))


def unserved_text(export_data: ExportData) -> str:
    project, plan = export_data.project, export_data.plan
    order = ", listed by weight" * is_weighted(project)
    return (
        f"Within the budget, this plan leaves out {counted(len(plan.unserved), 'terminal')}{order}."
    )


def comparison_text(export_data: ExportData) -> str:
    text = (
        "Standard practice chooses the sites and links first, as if equipment were free, and then "
        "buys the routers and cards that they need."
    )
    if export_data.project.budget is not None:
        text += " Under a budget, it serves first those that give the most weight for the money."
    if export_data.result is export_data.standard_practice:
        return f"{text} This plan was made that way."
    return f"{text} {_beside_usual(export_data, 'This plan')}".rstrip()


def _beside_usual(export_data: ExportData, subject: str) -> str:
    words = saving_sentence(export_data.standing, export_data.project.currency)
    if not words or export_data.result is export_data.standard_practice:
        return ""
    return f"{subject} {words[0].lower() + words[1:] if words[0].isalpha() else f'costs {words}'}."


def method_text(export_data: ExportData) -> str:
    result, place = export_data.result, export_data.standing
    sentences = [f"Method: {method_title(result.method)}.", origin_of(result.method).summary]
    if place.weight_bound is not None:
        sentences.append(f"{describe_weight_bound(place.weight_bound).capitalize()}.")
    if place.lower_bound:
        floor = money(math.floor(place.lower_bound), export_data.project.currency)
        sentences.append(f"Under the project's assumptions, no plan can cost less than {floor}.")
    note = "It was made under earlier assumptions, and priced again." if result.repriced else ""
    return " ".join([*sentences, note or result.note])
