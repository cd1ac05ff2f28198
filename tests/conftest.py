import os

os.environ["QT_QPA_PLATFORM"] = "offscreen"
if os.name == "nt":
    # Offscreen finds no fonts there, and draws each letter as a box twice as wide.
    os.environ.setdefault("QT_QPA_FONTDIR", rf"{os.environ['SYSTEMROOT']}\Fonts")

import pytest
from hypothesis import HealthCheck, settings

from tests.samples import example

settings.register_profile(
    "quick",
    derandomize=True,
    database=None,
    deadline=None,
    max_examples=60,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("quick")


@pytest.fixture(scope="session")
def occitanie():
    return example("occitanie-200")


@pytest.fixture
def declining(monkeypatch):
    """Has these methods decline any project with a pinned terminal."""
    from accessnet_gui.core.model.rules import PINS
    from accessnet_gui.core.solvers.methods import METHODS

    def decline(*keys):
        for key in keys:
            method = METHODS[key]
            monkeypatch.setitem(METHODS, key, method._replace(handles=method.handles - {PINS}))

    return decline


@pytest.fixture
def document(qtbot):
    """A document on scenario-05 (18 terminals, 8 sites, planar), whose tasks must not fail."""
    from accessnet_gui.document.document import Document

    document = Document(example("scenario-05"))
    failures = []
    document.tasks.failed.connect(failures.append)
    yield document
    document.tasks.shut_down()
    assert not failures
