"""`accessnet solve`: one method's plan."""

import argparse
import json
from collections import Counter
from pathlib import Path
from typing import Any

from accessnet_gui.cli.opening import open_project
from accessnet_gui.cli.solving import (
    NO_PLAN,
    ProgressLine,
    add_method_option,
    add_solve_options,
    interruptible,
    say_how_to_go_on,
    settings_from,
)
from accessnet_gui.cli.text_table import format_table, printable
from accessnet_gui.core.costing.plan import Plan, count_models
from accessnet_gui.core.costing.plan_wording import WITHOUT_SITE, served, spent
from accessnet_gui.core.costing.result import Result, describe_weight_bound
from accessnet_gui.core.costing.services import has_services, service_totals
from accessnet_gui.core.costing.traffic import traffic_at
from accessnet_gui.core.costing.usage import links_by_role
from accessnet_gui.core.model.circuits import NO_SITE
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rules import BACKHAUL, BACKUPS
from accessnet_gui.core.presentation.phrases import (
    counted,
    duration,
    listed,
    money,
    rate,
    rounded_rate,
)
from accessnet_gui.core.solvers.methods import origin_of
from accessnet_gui.core.solvers.solve import solve

_MOST_NAMED = 10


def add_parser(commands: Any) -> None:
    parser = commands.add_parser(
        "solve",
        help="plan a project by one method",
        description="Plan a project by one method. Ctrl-C prints the best plan so far.",
    )
    parser.add_argument("project", type=Path, metavar="PROJECT")
    add_method_option(parser)
    add_solve_options(parser)
    parser.add_argument("--json", action="store_true", help="print the result as JSON")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    settings, project = settings_from(arguments), open_project(arguments.project).project
    with interruptible() as stop, ProgressLine() as progress:
        result = solve(project, arguments.method, settings, stop=stop, on_progress=progress)
    print(json.dumps(result.to_json()) if arguments.json else _describe(result))
    say_how_to_go_on([result])
    return 0 if result.plan else NO_PLAN


def _describe(result: Result) -> str:
    project, method, plan = result.project, origin_of(result.method), result.plan
    size = f"{counted(len(project.terminals), 'terminal')}, {counted(len(project.sites), 'site')}"
    took = f", {duration(result.seconds)}" * result.applicable
    lines = [
        printable(f"{project.name}: {size}"),
        f"{method.short_name} ({method.full_name}){took}: {result.verdict}",
        *map(printable, (result.note or result.reason).splitlines()),
    ]
    if plan is None or not project.terminals:
        return "\n".join(lines)
    parts = [
        _budget_text(result, plan),
        _site_table(plan),
        _backhaul_table(plan),
        _service_table(plan),
    ]
    amounts = [*plan.cost_by_part.items(), ("total", plan.cost.total)]
    amounts += [] if result.lower_bound is None else [("lower bound", result.lower_bound)]
    rows = [(part.capitalize(), money(amount)) for part, amount in amounts]
    parts.append(format_table(("Cost", project.currency), rows))
    return "\n\n".join(filter(None, ("\n".join(lines), *parts)))


def _budget_text(result: Result, plan: Plan) -> str:
    project = plan.project
    if project.budget is None:
        return ""
    lines = [f"It serves {served(plan)}, and spends {spent(plan)}."]
    if result.status == "optimal" and result.weight_bound is not None:
        lines.append(f"{describe_weight_bound(result.weight_bound).capitalize()}.")
    if plan.unserved:
        names = [project.terminals[project.terminal_index[name]].label for name in plan.unserved]
        lines.append(f"Unserved: {listed(names, _MOST_NAMED)}.")
    return "\n".join(map(printable, lines))


def _site_table(plan: Plan) -> str:
    project, counts = plan.project, links_by_role(plan).tolist()
    roles = _role_titles(project)
    names = {}
    for site_id, equipment in plan.equipment.items():
        at = project.site_index[site_id]
        names[at] = (project.sites[at].label, *map(_models, count_models(equipment)))
    if any(counts[NO_SITE]):
        names[NO_SITE] = (f"({WITHOUT_SITE})", "", "")
    cells = [(*names[at], *(f"{n:,}" for n in counts[at][: len(roles)])) for at in names]
    header = ("Open site", "Routers", "Cards", *roles)
    return format_table(header, cells, left_columns=3) if cells else ""


def _backhaul_table(plan: Plan) -> str:
    project, rows = plan.project, []
    for site_id in plan.equipment if BACKHAUL.is_used(project) else ():
        name, own = project.sites[project.site_index[site_id]].label, traffic_at(plan, site_id)
        existing = [f"{rate(own.existing)} existing"] if own.existing is not None else []
        backhaul = "; ".join(filter(None, (*existing, own.uplinks_text))) or "none"
        room = "-" if own.capacity is None else rate(own.capacity)
        rows.append((name, backhaul, rounded_rate(own.traffic), room))
    header = ("Open site", "Backhaul", "Traffic", "Capacity")
    return format_table(header, rows, left_columns=2) if rows else ""


def _service_table(plan: Plan) -> str:
    if not has_services(plan.project) or not plan.links:
        return ""
    roles = _role_titles(plan.project)
    rows = [
        (s.link.id, *(f"{s.terminals:,}", f"{s.backups:,}")[: len(roles)], money(s.cost))
        for s in service_totals(plan)
    ]
    return format_table(("Service", *roles, plan.project.currency), rows)


def _role_titles(project: Project) -> tuple[str, ...]:
    return ("Terminals", "Backups") if BACKUPS.is_used(project) else ("Terminals",)


def _models(counts: Counter[str]) -> str:
    return ", ".join(f"{count:,} × {model}" for model, count in sorted(counts.items())) or "none"
