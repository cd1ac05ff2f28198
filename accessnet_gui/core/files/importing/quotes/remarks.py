"""What is said, or asked, about a file's quotes as a whole."""

from statistics import median

import numpy as np

from accessnet_gui.core.files.importing.prices.reading import which_period
from accessnet_gui.core.files.importing.report import Report
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.rows import Quote
from accessnet_gui.core.model.tariffs import tariff_prices
from accessnet_gui.core.presentation.phrases import counted

_NEARER_A_MONTH = 12**-0.5
"""Below this share of a year's tariff, a price is nearer to a month's."""
_PAIRS_COMPARED = 200


def remark_on(
    quotes: list[Quote], project: Project, report: Report, *, assumes_yearly: bool
) -> None:
    priced = [quote for quote in quotes if quote.available]
    if barred := len(quotes) - len(priced):
        report.note(f"{counted(barred, 'pair')} marked as unavailable will never be used.")
    if priced and not any(quote.per_year for quote in priced):
        report.warn("No rent is given, so these links cost nothing once they are installed.")
    if assumes_yearly:
        if (share := _share_of_tariff(project, priced)) < _NEARER_A_MONTH:
            raise which_period(
                "Nothing says for how long the prices pay. As yearly prices, they would be "
                f"only {100 * share:.0f} % of the project's tariff."
            )
        report.warn("Nothing says what the prices cover. They were taken as yearly.", "--period")


def _share_of_tariff(project: Project, quotes: list[Quote]) -> float:
    """What the quoted rents usually are beside the tariff's; 1 if there is no tariff."""
    shares = []
    for quote in quotes[:: max(1, len(quotes) // _PAIRS_COMPARED)]:
        terminal = project.terminal_index[quote.terminal]
        km = np.zeros(1)
        link = project.link_index[quote.link or project.terminals[terminal].link]
        if quote.site is not None:
            km = project.lengths.km(np.array([terminal]), project.site_index[quote.site], link)
        (rent,) = tariff_prices(project.links[link], km)[1]
        if 0 < rent < np.inf and quote.per_year:
            shares.append(quote.per_year / rent)
    return median(shares) if shares else 1.0
