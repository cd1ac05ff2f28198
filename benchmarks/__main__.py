"""Prints the tables of docs/benchmarks.md."""

import argparse
from importlib import import_module

from benchmarks.instances import MissingDataError

_PARTS = {
    "peers": "solvers.beside_peers",
    "scale": "solvers.at_scale",
    "rules": "solvers.rules_beside_highs",
    "rules-at-scale": "solvers.rules_at_scale",
    "hard-shapes": "solvers.hard_shapes",
    "published": "solvers.on_published",
    "paper": "paper_tables.report",
    "comparison": "comparison.report",
    "window": "window.report",
    "roads": "roads.report",
    "first-use": "first_use.report",
    "packages": "packages.report",
}

if __name__ == "__main__":
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(_PARTS)}; all by default")
    parts = parser.parse_args().parts or _PARTS
    if unknown := set(parts) - set(_PARTS):
        parser.error(f"no such part: {', '.join(unknown)}")
    for part in parts:
        module, function = _PARTS[part].split(".")
        try:
            report = getattr(import_module(f"benchmarks.{module}"), function)()
        except MissingDataError as missing:
            report = str(missing)
        print(f"## {part}\n\n{report}\n", flush=True)
