"""What a project still lacks before there is anything to plan."""

from accessnet_gui.core.model.project import Project


def what_to_add(project: Project) -> str:
    """Empty once it has terminals and sites."""
    terminals, sites = "terminals (the places to connect)", "candidate sites (where routers may go)"
    lacking = [terminals] * (not project.terminals) + [sites] * (not project.sites)
    return f"Add or import {' and '.join(lacking)}, then solve." if lacking else ""
