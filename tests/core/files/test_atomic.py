import sys
from pathlib import Path

import pytest

from accessnet_gui.core.files import atomic
from accessnet_gui.core.files.atomic import write_atomically
from accessnet_gui.core.model.errors import InputError


@pytest.fixture
def old(tmp_path, monkeypatch):
    monkeypatch.setattr(atomic, "_RETRY_PAUSES", (0, 0, 0))
    (tmp_path / "plan.xlsx").write_bytes(b"old")
    return tmp_path / "plan.xlsx"


def hold(monkeypatch, tries):
    """As Windows does while another program has the file open."""
    refusals, replace = list(range(tries)), Path.replace

    def refuse(path, target):
        if refusals:
            raise PermissionError(13, "Access is denied", refusals.pop())
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", refuse)


def test_a_file_held_for_a_moment_is_replaced(old, monkeypatch):
    hold(monkeypatch, tries=3)
    write_atomically(old, b"new")
    assert old.read_bytes() == b"new"


def test_a_file_held_for_long_is_kept_and_the_user_told_what_to_do(old, monkeypatch):
    hold(monkeypatch, tries=99)
    with pytest.raises(InputError, match=r"plan\.xlsx .*close it in the other program"):
        write_atomically(old, b"new")
    assert [path.read_bytes() for path in old.parent.iterdir()] == [b"old"]


@pytest.mark.skipif(sys.platform != "win32", reason="other systems replace an open file")
def test_a_file_that_is_really_open(old):
    with old.open("rb"), pytest.raises(InputError, match="close it in the other program"):
        write_atomically(old, b"new")


def test_a_folder_is_not_taken_for_a_held_file(tmp_path):
    with pytest.raises(InputError, match="It is a folder"):
        write_atomically(tmp_path, b"new")
