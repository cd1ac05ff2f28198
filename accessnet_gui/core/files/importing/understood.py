"""Imported rows in the planner's words, so that a wrong reading shows before it is used."""

from collections.abc import Iterator

from accessnet_gui.core.files.importing.choices import RULE_FIELDS
from accessnet_gui.core.files.importing.report import Addition
from accessnet_gui.core.model.rows import Hub, Quote, Site, Terminal
from accessnet_gui.core.presentation.phrases import money


def understood_rows(addition: Addition) -> Iterator[str]:
    """Such as "T1 to S1: 500 once, 4,800 a year", in the file's order."""
    yield from map(describe_node, addition.nodes.values())
    quotes = (quote for row in sorted(addition.quotes) for quote in addition.quotes[row])
    yield from map(describe_quote, dict.fromkeys(quotes))


def describe_quote(quote: Quote) -> str:
    price = _price(quote.install, quote.per_year) if quote.available else "not available"
    site, link = f" to {quote.site}" * bool(quote.site), f" by {quote.link}" * bool(quote.link)
    return f"{quote.terminal}{site}{link}: {price}"


def describe_node(node: Site | Terminal | Hub) -> str:
    name = f" ({node.name})" if node.name else ""
    if isinstance(node, Hub):
        return f"{node.id}{name}: x {node.x:.7g}, y {node.y:.7g}"
    if isinstance(node, Terminal):
        table, facts = "terminals", [node.link]
    else:
        table, facts = "sites", [_price(node.opening_cost, node.per_year)]
    for key, attribute in RULE_FIELDS[table].items():
        if (value := getattr(node, key)) != attribute.default:
            title = "" if attribute.choices else attribute.title.lower()
            facts.append(f"{title} {attribute.describe(value)}".lstrip())
    return f"{node.id}{name}: {', '.join(facts)}"


def _price(once: float, yearly: float) -> str:
    parts = [f"{money(once)} once"] * bool(once) + [f"{money(yearly)} a year"] * bool(yearly)
    return ", ".join(parts) or "nothing to pay"
