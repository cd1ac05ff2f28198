import socket
import sys

import pytest

from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.whatif.cluster import cluster_executor
from accessnet_gui.core.whatif.sweep import sweep
from accessnet_gui.core.whatif.sweep_variables import Axis
from tests.samples import example


def loopback_cluster(workers):
    return pytest.importorskip("distributed").LocalCluster(
        n_workers=workers,
        threads_per_worker=1,
        processes=False,
        protocol="tcp://",
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard_address": "127.0.0.1:0", "dashboard": False},
    )


def without_times(points):
    return [point.to_json() | {"seconds": 0} for point in points]


def test_a_sweep_on_a_cluster_equals_the_local_one():
    project = example("scenario-05")
    axes = [Axis("horizon_years", (1, 5)), Axis("equipment_prices", (0.5, 2))]
    local = sweep(project, axes)
    with loopback_cluster(2) as cluster, cluster_executor(cluster.scheduler_address) as executor:
        remote = sweep(project, axes, executor=executor)
    assert all(point.plan for point in local)
    assert without_times(remote) == without_times(local)


def test_a_scheduler_without_workers_is_refused():
    with (
        loopback_cluster(0) as cluster,
        pytest.raises(InputError, match="has no workers"),
        cluster_executor(cluster.scheduler_address, patience=1),
    ):
        pass


def test_an_address_where_nothing_listens_is_refused():
    pytest.importorskip("distributed")
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(InputError, match="No Dask scheduler"), cluster_executor(address, 0.2):
            pass


def test_without_dask_the_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(InputError, match='"cluster" extra'), cluster_executor(""):
        pass
