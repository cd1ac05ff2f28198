"""Reading the project that a command works on."""

import sys
from dataclasses import replace
from pathlib import Path

from accessnet_gui.cli.text_table import printable
from accessnet_gui.core.files.project_file import ProjectFile, named_after_file, read_project_file
from accessnet_gui.core.model.guidance import what_to_add
from accessnet_gui.core.plausibility import warnings_for


def open_project(path: Path, *, with_results: bool = False) -> ProjectFile:
    """Whatever looks wrong in it goes to standard error. It is never written back."""
    contents = read_project_file(path, with_results=with_results)
    project = named_after_file(contents.project, path)
    warnings = [finding.message for finding in warnings_for(project)]
    if not project.terminals:
        warnings.append(f"There is nothing to connect yet. {what_to_add(project)}")
    for warning in (*contents.warnings, *warnings):
        print(printable(f"Warning: {warning}"), file=sys.stderr)
    return replace(contents, project=project)
