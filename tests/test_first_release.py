"""What scripts written for the first release rely on. Add to these lists; take nothing out."""

import argparse
import inspect

import pytest

from accessnet_gui import core
from accessnet_gui.cli.main import _COMMANDS, main
from tests.two_towns import BOTH_ENDS, result_of, two_towns

SIGNATURES = {
    "solve": "project, method='auto', settings=None, *, stop=None, on_progress=None, start=None",
    "compare": "project, methods=None, settings=None, *, stop=None, on_progress=None",
    "new_project": "coordinates='lonlat', name='Untitled'",
    "load_project": "path",
    "save_project": "project, path",
    "Settings": "*, time_limit=60.0, gap=0.0001, seed=0, beta=10",
    "Project": "*, name='Untitled', currency='EUR', coordinates, horizon_years=1.0, "
    "discount_rate=0.0, route_factor=1.0, links, cards, routers, sites, terminals, quotes=()",
    "Link": "*, id, mbps, tariff, port=None, max_km=None",
    "Band": "*, from_km, install=0.0, install_per_km=0.0, per_year=0.0, per_km_year=0.0",
    "Card": "*, id, port, ports, mbps, cost, per_year=0.0",
    "Router": "*, id, slots, mbps, cost, per_year=0.0, cards=None",
    "Site": "*, id, name='', x, y, opening_cost, per_year=0.0, status='candidate', "
    "max_routers=None, max_mbps=None, installed=None, extra=None",
    "Installed": "*, routers=<factory>, cards=<factory>",
    "Terminal": "*, id, name='', x, y, link, pinned_site=None, extra=None",
    "Quote": "*, terminal, site, install=0.0, per_year=0.0, available=True",
}
ATTRIBUTES = {
    "Project": "replace",
    "Result": "project method status seconds lower_bound reason note plan gap to_json",
    "Plan": "cost assignment equipment",
    "Cost": "total links sites routers cards",
    "FittedRouter": "model cards",
    "Progress": "method seconds activity lower_bound best",
}
METHODS = "auto|nsa|mcca|sp|ch|lds|bc"
SETTINGS = "--time-limit=5 --gap=0.01 --seed=1 --beta=3"
FLAGS = {
    "solve P": f"--method={METHODS} --json {SETTINGS}",
    "compare P": f"--methods=auto,nsa --json {SETTINGS}",
    "import F --as=sites --into=P": "--as=terminals|sites|quotes --skip-bad-rows --skip-strays "
    "--update --sheet=A --header-row=2 --x=A --y=B --order=lonlat|latlon --crs=EPSG:2154 "
    "--column=name=A --decimal=point|comma --encoding=cp1252 --link=2M --opening-cost=100 "
    "--period=yearly|monthly|one-off --sites-at=A --suggest-sites=3",
    "export P --output=F": f"-o=F --method={METHODS}|manual --table=links|sites|bill {SETTINGS}",
    "sweep P --vary=horizon_years=1,2": f"--method={METHODS} --json --output=F "
    f"--scheduler=tcp://host:8786 {SETTINGS}",
}


@pytest.mark.parametrize(("name", "first"), SIGNATURES.items())
def test_a_call_takes_the_same_arguments_with_the_same_defaults(name, first):
    assert name in core.__all__
    now = inspect.signature(getattr(core, name)).parameters
    by_position, _, by_name = (part.strip(", ") for part in first.partition("*"))
    positional = [p.name for p in now.values() if p.kind is p.POSITIONAL_OR_KEYWORD]
    old_positional = [p.partition("=")[0] for p in by_position.split(", ") if p]
    assert positional[: len(old_positional)] == old_positional

    old = dict(p.partition("=")[::2] for p in f"{by_position}, {by_name}".split(", ") if p)
    defaults = {n: "" if p.default is p.empty else repr(p.default) for n, p in now.items()}
    assert old.keys() <= defaults.keys()
    assert {n: defaults[n] for n in old if old[n]} == {n: d for n, d in old.items() if d}
    assert [n for n in defaults.keys() - old.keys() if not defaults[n]] == []


@pytest.mark.parametrize(("name", "attributes"), ATTRIBUTES.items())
def test_what_a_solve_gives_has_the_same_attributes(name, attributes):
    result = result_of(two_towns(), "auto", BOTH_ENDS)
    plan, progress = result.plan, core.Progress("auto", 0.0, "Searching")
    samples = (result, result.project, plan, plan.cost, plan.equipment["S1"][0], progress)
    [sample] = [sample for sample in samples if type(sample) is getattr(core, name)]
    assert [a for a in attributes.split() if not hasattr(sample, a)] == []


@pytest.mark.parametrize(("command", "flags"), FLAGS.items())
def test_a_command_takes_the_same_flags_and_choices(command, flags):
    parser = argparse.ArgumentParser()
    commands = parser.add_subparsers()
    for module in _COMMANDS:
        module.add_parser(commands)
    commands.choices[command.split()[0]].allow_abbrev = False
    for flag in flags.split():
        name, equals, choices = flag.partition("=")
        for choice in choices.split("|"):
            assert parser.parse_args([*command.split(), name + equals + choice]).run


def test_the_command_tells_its_version(capsys):
    with pytest.raises(SystemExit, match="0"):
        main(["--version"])
    assert capsys.readouterr().out.startswith("AccessNet ")
