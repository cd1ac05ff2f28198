"""Running a sweep on a Dask cluster."""

from collections.abc import Iterator
from concurrent.futures import Executor
from contextlib import contextmanager

from accessnet_gui.core.model.errors import InputError

PATIENCE_SECONDS = 10.0


@contextmanager
def cluster_executor(address: str, patience: float = PATIENCE_SECONDS) -> Iterator[Executor]:
    """An executor on the workers of the scheduler at an address such as tcp://host:8786."""
    try:
        from distributed import Client
    except ImportError as error:
        raise InputError(
            'A sweep on a cluster needs Dask. Install AccessNet with its "cluster" extra.'
        ) from error
    if not address.strip():  # Dask would quietly start a cluster of its own.
        raise InputError("The scheduler's address is blank. Write it like tcp://host:8786.")
    try:
        client = Client(address, timeout=patience, set_as_default=False)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"No Dask scheduler answered at {address}: {error}. Check that it is running, or "
            "leave out --scheduler to use this machine."
        ) from error
    try:
        try:
            client.wait_for_workers(1, timeout=patience)
        except TimeoutError as error:
            raise InputError(
                f"The Dask scheduler at {address} has no workers. Start one with: "
                f"dask worker {address}"
            ) from error
        yield client.get_executor(pure=False)
    finally:
        client.close()
