"""One colour-blind-safe palette (mostly after Okabe and Ito, and Paul Tol), for every drawing."""

COST_COLOURS = {
    "links": "#0072B2",
    "sites": "#E69F00",
    "routers": "#009E73",
    "cards": "#CC79A7",
    "backhaul": "#785EF0",
}
METHOD_COLOURS = {
    "auto": "#0072B2",
    "nsa": "#E69F00",
    "mcca": "#CC79A7",
    "sp": "#D55E00",
    "ch": "#009E73",
    "lds": "#56B4E9",
    "bc": "#999933",
    "manual": "#888888",
}
CATEGORY_COLOURS = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#CC79A7",
    "#56B4E9",
    "#D55E00",
    "#999933",
    "#AA4499",
    "#785EF0",
    "#A0683C",
    "#20B8B0",
    "#DC267F",
)
"""For stars and rates; legible on light and dark backgrounds."""
GOOD = "#009E73"
WARNING = "#E69F00"
BAD = "#D55E00"
