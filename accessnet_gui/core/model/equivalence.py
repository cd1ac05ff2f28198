"""Whether two states of a project have the same plans, at the same costs."""

from collections.abc import Callable, Sequence
from typing import Any

from msgspec.structs import asdict, replace

from accessnet_gui.core.model.catalogue_edits import usable_models
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Site, Terminal

_JUDGED_APART = ("name", "currency", "links", "cards", "routers", "sites", "terminals")


def same_problem(one: Project, other: Project) -> bool:
    """They may differ in labels, in a link's rate, and in rows that no plan can use.

    Any field that is not named here counts, so a new rule can never keep a proof by oversight.
    """
    if one is other:
        return True
    ours, theirs = asdict(one), asdict(other)
    return (
        all(ours[field] == theirs[field] for field in ours if field not in _JUDGED_APART)
        and _same_rows(one.sites, other.sites, _bare_site)
        and _same_rows(one.terminals, other.terminals, _bare_terminal)
        and _usable_catalogue(one) == _usable_catalogue(other)
    )


def _same_rows(ours: Sequence[Any], theirs: Sequence[Any], bare: Callable[[Any], object]) -> bool:
    return ours is theirs or (
        len(ours) == len(theirs)
        and all(a is b or a == b or bare(a) == bare(b) for a, b in zip(ours, theirs, strict=True))
    )


def _bare_site(site: Site) -> object:
    return site.id if site.status == "excluded" else replace(site, name="", extra=None)


def _bare_terminal(terminal: Terminal) -> object:
    return replace(terminal, name="", extra=None)


def _usable_catalogue(project: Project) -> object:
    usable = usable_models(project)
    links = {replace(link, mbps=0, port=link.port_type) for link in usable["links"]}
    cards = {card.id for card in usable["cards"]}
    routers = {
        replace(router, cards=tuple(sorted(filter(router.takes, cards))))
        for router in usable["routers"]
    }
    return links, {*usable["cards"]}, routers
