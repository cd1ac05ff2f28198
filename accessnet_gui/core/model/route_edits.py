"""Edits that change how link types are measured."""

from collections.abc import Collection

from msgspec.structs import replace

from accessnet_gui.core.model.project import Project


def with_routed(project: Project, ids: Collection[str] | None = None) -> Project:
    """These link types are measured by road; by default all that end at a site."""
    ids = [link.id for link in project.links if not link.siteless] if ids is None else ids
    links = [replace(link, route="road") if link.id in ids else link for link in project.links]
    return project.replace(links=links)


def without_roads(project: Project) -> Project:
    """Every link type is then measured directly."""
    links = [replace(link, route="direct") for link in project.links]
    return project.replace(links=links, roads=None, roads_credit="", road_ranks="")
