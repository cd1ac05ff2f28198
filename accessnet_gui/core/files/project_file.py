"""The `.accessnet` file."""

import lzma
import os
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from accessnet_gui.core.costing.carry_over import caught_up
from accessnet_gui.core.costing.result import Result
from accessnet_gui.core.files.atomic import write_atomically
from accessnet_gui.core.files.json_text import convert, format_object, parse_object, read_content
from accessnet_gui.core.files.saved_results import ResultCodec
from accessnet_gui.core.files.versions import fields_to_save, upgraded, version_needed
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.model.project import UNTITLED, Project
from accessnet_gui.core.whatif.scenario import Scenario

SUFFIX = ".accessnet"
FORMAT = "accessnet"


@dataclass(frozen=True)
class ProjectFile:
    """All that a project file holds."""

    project: Project
    results: tuple[Result, ...] = ()
    """The latest of each method. One is out of date if its own `project` differs."""
    scenarios: tuple[Scenario, ...] = ()
    warnings: tuple[str, ...] = ()
    """What was wrong with saved plans, which reading left out."""


def load_project(path: str | os.PathLike[str]) -> Project:
    """Read the project in a file. Raises `InputError`, naming the row and the field at fault."""
    return read_project_file(Path(path), with_results=False).project


def save_project(project: Project, path: str | os.PathLike[str]) -> None:
    """Write a project, without plans, as a new file. A failure leaves any old file whole."""
    write_project_file(Path(path), ProjectFile(project))


def named_after_file(project: Project, path: Path | None) -> Project:
    """For showing to others: a project that was never given a name goes by its file's."""
    if path is None or project.name.strip() not in ("", UNTITLED):
        return project
    return project.replace(name=Path(path.name.removesuffix(".xz")).stem)


def read_project_file(path: Path, *, with_results: bool = True) -> ProjectFile:
    try:
        return decode_project_file(read_content(path), with_results=with_results)
    except InputError as error:
        raise InputError(f"{path.name or path}: {error}") from error


def write_project_file(path: Path, contents: ProjectFile) -> None:
    content = encode_project_file(contents)
    write_atomically(path, lzma.compress(content, preset=1) if path.suffix == ".xz" else content)


def encode_project_file(contents: ProjectFile) -> bytes:
    codec = ResultCodec(contents.project)
    saved = (*contents.results, *(scenario.result for scenario in contents.scenarios))
    projects = {id(p): p for p in (contents.project, *(result.project for result in saved))}
    version = max(map(version_needed, projects.values()))
    fields = {"format": FORMAT, "version": version, **fields_to_save(contents.project)}
    if contents.results:
        fields["plans"] = [codec.encode(result) for result in contents.results]
    if contents.scenarios:
        fields["scenarios"] = [
            {"name": scenario.name, "plan": codec.encode(scenario.result)}
            for scenario in contents.scenarios
        ]
    return format_object(fields)


def decode_project_file(content: bytes, *, with_results: bool = True) -> ProjectFile:
    fields = upgraded(parse_object(content), FORMAT)
    saved_plans, saved_scenarios = fields.pop("plans", []), fields.pop("scenarios", [])
    project = convert(fields, Project)
    if not with_results:
        return ProjectFile(project)

    codec = ResultCodec(project)
    results, scenarios, warnings = [], [], []
    for number, saved in enumerate(_as_list(saved_plans), start=1):
        try:
            results.append(caught_up(codec.decode(saved), project))
        except InputError as error:
            warnings.append(f"Saved plan {number} was left out. {error}")
    for number, saved in enumerate(_as_list(saved_scenarios), start=1):
        try:
            if not isinstance(saved, dict) or not isinstance(saved.get("name"), str):
                raise InputError("It has no name.")
            scenarios.append(Scenario(saved["name"], codec.decode(saved.get("plan"))))
        except InputError as error:
            warnings.append(f"Scenario {number} was left out. {error}")
    return ProjectFile(project, tuple(results), tuple(scenarios), tuple(warnings))


def _as_list(saved: object) -> list[Any]:
    return saved if isinstance(saved, list) else [saved]
