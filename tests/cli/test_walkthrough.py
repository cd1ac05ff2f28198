import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


def test_the_walkthrough_gives_the_figures_that_it_quotes(accessnet, tmp_path, monkeypatch):
    page = (ROOT / "docs" / "walkthrough.md").read_text("utf-8")
    monkeypatch.chdir(tmp_path)
    printed = ""
    for line in re.findall(r"^accessnet ((?:import|compare) .*)", page, re.MULTILINE):
        code, out, _ = accessnet(*(ROOT / word if "/" in word else word for word in line.split()))
        assert code == 0
        printed += out
    totals = re.findall(r"\| (\d[\d,]{6,}) \|", page)
    assert len(totals) == 4
    assert all(total in printed for total in totals)
