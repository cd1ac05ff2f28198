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
    settings_from,
)
from accessnet_gui.cli.text_table import format_table, printable
from accessnet_gui.core.costing.plan import Plan, count_models
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.presentation.phrases import counted, duration, money
from accessnet_gui.core.solvers.methods import origin_of
from accessnet_gui.core.solvers.solve import solve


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
    if plan is not None and project.terminals:
        amounts = [*plan.cost.by_part().items(), ("total", plan.cost.total)]
        amounts += [] if result.lower_bound is None else [("lower bound", result.lower_bound)]
        rows = [(part.capitalize(), money(amount)) for part, amount in amounts]
        lines += ["", _site_table(plan), "", format_table(("Cost", project.currency), rows)]
    return "\n".join(lines)


def _site_table(plan: Plan) -> str:
    project, rows = plan.project, []
    served = plan.link_counts.sum(axis=1)
    for site_id, equipment in plan.equipment.items():
        site = project.site_index[site_id]
        models = map(_models, count_models(equipment))
        rows.append((project.sites[site].label, *models, f"{served[site]:,}"))
    return format_table(("Open site", "Routers", "Cards", "Terminals"), rows, left_columns=3)


def _models(counts: Counter[str]) -> str:
    return ", ".join(f"{count:,} × {model}" for model, count in sorted(counts.items())) or "none"
