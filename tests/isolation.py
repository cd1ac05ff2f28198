"""Fixtures for every test that uses Qt: its own user folders, and no thread left running."""

import gc
import threading
import weakref

import pytest
from PySide6.QtCore import QCoreApplication, QEvent
from shiboken6 import isValid

from accessnet_gui.core.system.folders import HOME_VARIABLE
from accessnet_gui.document.tasks import Task


@pytest.fixture(autouse=True)
def user_home(tmp_path_factory, monkeypatch):
    home = tmp_path_factory.mktemp("home")
    monkeypatch.setenv(HOME_VARIABLE, str(home))
    return home


@pytest.fixture(autouse=True)
def _no_leaked_thread(qapp, monkeypatch):
    before = set(threading.enumerate())
    tasks = weakref.WeakSet()
    start = Task.start

    def start_watched(task):
        tasks.add(task)
        start(task)

    monkeypatch.setattr(Task, "start", start_watched)
    # A collection on a worker thread would destroy widgets there.
    gc.disable()
    yield
    leaked = [task for task in tasks if isValid(task) and task.isRunning()]
    for task in leaked:
        task.cancel()
        task.wait()
    for thread in set(threading.enumerate()) - before:
        if not thread.daemon:
            thread.join(5)
            leaked += [thread] if thread.is_alive() else []
    QCoreApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    gc.collect(1)
    gc.enable()
    assert not leaked, "the test left threads running"
