"""Edits that change how link and uplink types are measured."""

from collections.abc import Collection

from msgspec.structs import replace

from accessnet_gui.core.model.project import Project


def with_routed(project: Project, ids: Collection[str] | None = None) -> Project:
    """The link and uplink types with these ids are measured by road; by default all that can be."""
    links = [
        replace(link, route="road")
        if (not link.siteless if ids is None else link.id in ids)
        else link
        for link in project.links
    ]
    uplinks = [
        replace(uplink, route="road") if ids is None or uplink.id in ids else uplink
        for uplink in project.uplinks
    ]
    return project.replace(links=links, uplinks=uplinks)


def without_roads(project: Project) -> Project:
    """Every type is then measured directly."""
    links = [replace(link, route="direct") for link in project.links]
    uplinks = [replace(uplink, route="direct") for uplink in project.uplinks]
    return project.replace(links=links, uplinks=uplinks, roads=None, roads_credit="", road_ranks="")
