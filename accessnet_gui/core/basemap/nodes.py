"""Sites, terminals and hubs, by their positions in the project's tables."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple, get_args

import numpy as np

from accessnet_gui.core.numerics.arrays import Ints

NodeKind = Literal["site", "terminal", "hub"]
NODE_KINDS: tuple[NodeKind, ...] = get_args(NodeKind)
"""Whatever has an entry for each kind has them in this order."""
_NONE = np.empty(0, dtype=np.int64)


class Node(NamedTuple):
    kind: NodeKind
    position: int


class Nodes(NamedTuple):
    sites: Ints = _NONE
    terminals: Ints = _NONE
    hubs: Ints = _NONE

    @classmethod
    def of(cls, nodes: Sequence[Node]) -> "Nodes":
        return cls(*(positions(n.position for n in nodes if n.kind == k) for k in NODE_KINDS))

    @property
    def size(self) -> int:
        return sum(map(len, self))

    def holds(self, node: Node) -> bool:
        return node.position in self[NODE_KINDS.index(node.kind)]

    def numbered(self, number: int) -> Node:
        """Counting through one kind after another."""
        for kind, held in zip(NODE_KINDS, self, strict=True):
            if number < len(held):
                return Node(kind, int(held[number]))
            number -= len(held)
        raise IndexError(number)


def positions(numbers: Iterable[int]) -> Ints:
    return np.fromiter(numbers, dtype=np.int64)
