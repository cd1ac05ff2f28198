"""Exact dimensioning by whichever method suits, with the answers remembered."""

import time
from collections.abc import Callable
from functools import cached_property

import numpy as np

from accessnet_gui.core.arrays import Ints
from accessnet_gui.core.costing.dimensioning.equipment_program import (
    SiteEquipment,
    listed_loads,
    most_units,
)
from accessnet_gui.core.costing.dimensioning.floors import floors
from accessnet_gui.core.costing.dimensioning.hardware import Catalogue, Fit, empty_fit
from accessnet_gui.core.costing.dimensioning.oracle import dimension, new_oracle
from accessnet_gui.core.costing.dimensioning.racks import LARGEST_RACK
from accessnet_gui.core.costing.dimensioning.table import build_table, table_fit
from accessnet_gui.core.costing.halt import Halt
from accessnet_gui.core.costing.plan import Equipment, FittedRouter
from accessnet_gui.core.costing.program import Program
from accessnet_gui.core.model.project import Project

_STEPS = 100_000
_CELLS_PER_TERMINAL = 100
_LONGEST_PROOF_SECONDS = 20.0
_GRACE_SECONDS = 0.3


class Dimensioner:
    """Not for use by two threads at once; give the others `fork(dimensioner.oracle)`."""

    def __init__(self, project: Project, halt: Halt | None = None) -> None:
        self.catalogue = Catalogue(project)
        hardware, rules = self.catalogue.hardware, self.catalogue.rules
        table = build_table(hardware, max(10_000, _CELLS_PER_TERMINAL * len(project.terminals)))
        self.oracle = new_oracle(hardware, floors(hardware, rules), rules, table)
        self.all_proven = True
        """False once the time has run out on some site, which then got good equipment only."""
        self._halt = Halt() if halt is None else halt
        self._grace = _GRACE_SECONDS
        self._known: dict[tuple[int, bytes], tuple[float, Equipment | None]] = {}

    @cached_property
    def loads(self) -> list[Ints | None]:
        return listed_loads(self.oracle.hardware)

    def levels(self, ports: Ints) -> Ints:
        return -(-ports // self.oracle.hardware.step)

    def cost(self, rule_set: int, levels: Ints) -> float:
        """Infinite if nothing within the site's limits offers the ports."""
        if self._in_table(rule_set, levels):
            return float(self.oracle.table.cost[levels @ self.oracle.table.stride])
        return self._solved(rule_set, levels)[0]

    def equipment(self, rule_set: int, levels: Ints) -> Equipment | None:
        return self._solved(rule_set, levels)[1]

    def quick_cost(self, rule_set: int, levels: Ints) -> tuple[float, float]:
        """Bounds on the cost, without searching."""
        return dimension(self.oracle, int(rule_set), levels, 0, self.oracle.scratch)

    def _in_table(self, rule_set: int, levels: Ints) -> bool:
        table = self.oracle.table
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
            return table_fit(self.oracle.table, levels)
        fit = empty_fit(self.oracle.hardware, max(LARGEST_RACK, int(levels.sum())))
        steps = _STEPS if self._grace > 0 else _STEPS // 25
        started = time.perf_counter()
        lower, upper = dimension(self.oracle, rule_set, levels, steps, fit)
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
        hardware, should_end = self.oracle.hardware, self._patience()
        units = most_units(self.oracle, rule_set, levels, known_cost)
        pooled = set(range(len(units)))
        while not should_end():
            program = Program()
            site = SiteEquipment(program, self.oracle, rule_set, self.loads, units, pooled)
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
        hardware, rules, size = self.oracle.hardware, self.oracle.rules, fit.size[0]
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
