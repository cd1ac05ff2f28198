"""Exact dimensioning by whichever method suits, with the answers remembered."""

import time
from collections.abc import Callable, Mapping
from functools import cached_property

import numpy as np

from accessnet_gui.core.costing.dimensioning.cost_cache import dimension, new_cache
from accessnet_gui.core.costing.dimensioning.cost_table import build_table, table_fit
from accessnet_gui.core.costing.dimensioning.equipment_program import (
    SiteEquipment,
    listed_loads,
    most_units,
)
from accessnet_gui.core.costing.dimensioning.hardware import Fit, UsableCatalogue, empty_fit
from accessnet_gui.core.costing.dimensioning.lower_bounds import lower_bounds
from accessnet_gui.core.costing.dimensioning.router_sets import LARGEST_SET
from accessnet_gui.core.costing.plan import Equipment, FittedRouter
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Ints
from accessnet_gui.core.numerics.program import Program
from accessnet_gui.core.system.halt import Halt

_STEPS = 100_000
_CELLS_PER_TERMINAL = 100
_LONGEST_PROOF_SECONDS = 20.0
_GRACE_SECONDS = 0.3


class Dimensioner:
    """Not for use by two threads at once; give the others `fork(dimensioner.cache)`."""

    def __init__(self, project: Project, halt: Halt | None = None) -> None:
        self.catalogue = UsableCatalogue(project)
        hardware, rules = self.catalogue.hardware, self.catalogue.rules
        table = build_table(hardware, max(10_000, _CELLS_PER_TERMINAL * len(project.terminals)))
        self.cache = new_cache(hardware, lower_bounds(hardware, rules), rules, table)
        self.all_proven = True
        """False once the time has run out on some site, which then got good equipment only."""
        self._site_index = project.site_index
        self._halt = Halt() if halt is None else halt
        self._grace = _GRACE_SECONDS
        self._known: dict[tuple[int, bytes], tuple[float, Equipment | None]] = {}

    @cached_property
    def loads(self) -> list[Ints | None]:
        return listed_loads(self.cache.hardware)

    def levels(self, ports: Ints) -> Ints:
        return -(-ports // self.cache.hardware.step)

    def cost(self, rule_set: int, levels: Ints) -> float:
        """Infinite if nothing within the site's limits offers the ports."""
        if self._in_table(rule_set, levels):
            return float(self.cache.table.cost[levels @ self.cache.table.stride])
        return self._solved(rule_set, levels)[0]

    def equipment(self, rule_set: int, levels: Ints) -> Equipment | None:
        return self._solved(rule_set, levels)[1]

    def equip(self, site_id: str, ports: Mapping[str, int]) -> Equipment | None:
        """`equipment` in the project's own names: a site's id, and its ports by type.

        There may be no more ports of a type than the project has circuits for.
        """
        catalogue = self.catalogue
        counts = np.array([ports.get(port, 0) for port in catalogue.port_types], dtype=np.int64)
        if (counts > catalogue.demand).any() or counts.sum() != sum(ports.values()):
            raise ValueError(f"The project has too few circuits for {dict(ports)}.")
        return self.equipment(catalogue.rule_set[self._site_index[site_id]], self.levels(counts))

    def quick_cost(self, rule_set: int, levels: Ints) -> tuple[float, float]:
        """Bounds on the cost, without searching."""
        return dimension(self.cache, int(rule_set), levels, 0, self.cache.scratch)

    def _in_table(self, rule_set: int, levels: Ints) -> bool:
        table = self.cache.table
        return rule_set == 0 and len(table.cost) > 0 and bool((levels <= table.extent).all())

    def _solved(self, rule_set: int, levels: Ints) -> tuple[float, Equipment | None]:
        if not levels.any():
            return 0.0, ()
        key = (int(rule_set), levels.tobytes())
        if key not in self._known:
            fit = self._cheapest_fit(int(rule_set), levels)
            answer = (self._price(rule_set, fit), self._named(fit)) if fit else (np.inf, None)
            self._known[key] = answer
        return self._known[key]

    def _cheapest_fit(self, rule_set: int, levels: Ints) -> Fit | None:
        if self._in_table(rule_set, levels):
            return table_fit(self.cache.table, levels)
        fit = empty_fit(self.cache.hardware, max(LARGEST_SET, int(levels.sum())))
        steps = _STEPS if self._grace > 0 else _STEPS // 25
        started = time.perf_counter()
        lower, upper = dimension(self.cache, rule_set, levels, steps, fit)
        found = fit if upper < np.inf else None
        if lower < upper == np.inf:  # The program is exact only with a cost to set its scale.
            found = self._by_program(rule_set, levels, upper)
            upper = self._price(rule_set, found) if found else lower
        if lower < upper:
            found = self._by_program(rule_set, levels, upper) or found
        if self._halt:
            self._grace -= time.perf_counter() - started
        return found

    def _by_program(self, rule_set: int, levels: Ints, known_cost: float) -> Fit | None:
        """Equipment that is cheaper than the known cost, if there is any."""
        hardware, should_end = self.cache.hardware, self._patience()
        units = most_units(self.cache, rule_set, levels, known_cost)
        pooled = set(range(len(units)))
        while not should_end():
            program = Program()
            site = SiteEquipment(program, self.cache, rule_set, self.loads, units, pooled)
            covered = program.add_rows(len(levels), low=levels)
            program.put(covered[hardware.card_port], site.cards, hardware.card_levels)
            solution = program.solve(should_end, cutoff=known_cost * (1 + 1e-9))
            fit = None if solution.values is None else site.fit(solution)
            if not isinstance(fit, int):
                self.all_proven &= solution.finished
                return fit if fit and self._price(rule_set, fit) < known_cost else None
            pooled.remove(fit)
        self.all_proven = False
        return None

    def _patience(self) -> Callable[[], bool]:
        """After a halt, all the sites share a short grace, so that a last plan is still good."""
        started = time.perf_counter()

        def should_end() -> bool:
            allowed = self._grace if self._halt else _LONGEST_PROOF_SECONDS
            return time.perf_counter() - started >= allowed

        return should_end

    def _price(self, rule_set: int, fit: Fit) -> float:
        hardware, rules, size = self.cache.hardware, self.cache.rules, fit.size[0]
        cards = fit.cards[:size].sum(axis=0)
        routers = np.bincount(fit.router[:size], minlength=len(hardware.router_price))
        return float(
            cards @ hardware.card_price
            + routers @ hardware.router_price
            - np.minimum(cards, rules.owned_cards[rule_set]) @ hardware.card_refund
            - np.minimum(routers, rules.owned_routers[rule_set]) @ hardware.router_refund
        )

    def _named(self, fit: Fit) -> Equipment:
        routers, cards, size = self.catalogue.routers, self.catalogue.cards, fit.size[0]
        return tuple(
            FittedRouter(routers[router].id, {cards[c].id: n for c, n in enumerate(load) if n})
            for router, load in zip(fit.router[:size], fit.cards[:size].tolist(), strict=True)
            if any(load)
        )
