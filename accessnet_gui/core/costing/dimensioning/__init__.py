"""The cheapest routers and cards for a site's ports (the paper's μ*).

Ports are counted in *levels*: a port type's step is the greatest number of ports that divides all
its cards, and a site needs `ceil(ports / step)` levels. With one card model for a type, a level is
a card. A site's levels of every type are its *configuration*.

Three exact methods share the work, as each fails where the next suits:

- `cost_table`, Algorithm 1, for a site with no rules and a catalogue like the paper's;
- `router_sets`, a compiled search, for any catalogue and rules, up to a dozen or so routers;
- `equipment_program`, an integer program, for whatever is left.
"""
