"""GDAL, on private copies of files and with one driver at a time.

Some of its drivers follow paths and addresses that a file names, and it tries each on any file.
"""

import tempfile
import threading
import warnings
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path

GEOPACKAGE, MAPINFO, SHAPEFILE = "GPKG", "MapInfo File", "ESRI Shapefile"

_IN_USE = threading.Lock()


@contextmanager
def gdal_folder(driver: str, **options: str) -> Iterator[Path]:
    """An empty folder to work in. Meanwhile pyogrio has only this driver, and these options."""
    import pyogrio

    with (
        _IN_USE,
        tempfile.TemporaryDirectory(prefix="accessnet-", ignore_cleanup_errors=True) as folder,
        warnings.catch_warnings(),
    ):
        warnings.filterwarnings("ignore", module=r"pyogrio|.*\.readers\.")
        others = [name for name in pyogrio.list_drivers() if name != driver]
        options["GDAL_SKIP"] = ",".join(others)
        _configure(options)
        try:
            yield Path(folder)
        finally:
            _configure(dict.fromkeys(options))


def _configure(options: Mapping[str, str | None]) -> None:
    import pyogrio

    pyogrio.set_gdal_config_options(options)
    # pyogrio cannot name the drivers for a file, and GDAL obeys GDAL_SKIP only as it registers.
    pyogrio.core._register_drivers()
