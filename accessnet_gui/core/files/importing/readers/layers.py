"""The layers of a GIS file, as GDAL reads them."""

import math
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from accessnet_gui.core.files.gdal import gdal_folder
from accessnet_gui.core.files.importing.limits import MAX_ROWS, check_size
from accessnet_gui.core.files.importing.positions.geometries import places_in_wkb
from accessnet_gui.core.files.importing.readers.encoding import field_encoding
from accessnet_gui.core.files.importing.readers.features import SourceFeature, feature_sheets
from accessnet_gui.core.files.importing.tables.sheet import SourceSheet, cell_text
from accessnet_gui.core.model.errors import InputError

BYTE_FOR_BYTE = "ISO-8859-1"
"""Keeps every byte, for decoding once all of the text can be seen."""


class Layer(NamedTuple):
    names: list[str]
    columns: list[list[str]]
    geometries: list[bytes | None]
    crs: str | None
    notes: tuple[str, ...] = ()

    def decoded(self, stated: str | None, chosen: str | None) -> "Layer":
        """For a layer that was read `BYTE_FOR_BYTE`."""
        texts = (self.names, *self.columns)
        foreign = " ".join(text for column in texts for text in column if not text.isascii())
        encoding, notes = field_encoding(foreign.encode(BYTE_FOR_BYTE, "replace"), stated, chosen)

        def decode(text: str) -> str:
            if text.isascii():
                return text
            return text.encode(BYTE_FOR_BYTE, "replace").decode(encoding, "replace")

        names, *columns = (list(map(decode, column)) for column in texts)
        return self._replace(names=names, columns=columns, notes=(*self.notes, *notes))

    def sheets(self, *notes: str) -> list[SourceSheet]:
        features = (
            SourceFeature(shape, dict(zip(self.names, cells, strict=True)), places)
            for wkb, *cells in zip(self.geometries, *self.columns, strict=True)
            for shape, places in [places_in_wkb(wkb or b"")]
        )
        sheets = feature_sheets(features, self.crs)
        return [replace(sheet, notes=(*notes, *self.notes, *sheet.notes)) for sheet in sheets]


@contextmanager
def copied(files: Mapping[str, bytes | None], driver: str, **options: str) -> Iterator[Path]:
    """The first of these files, which are given by suffix, with the others beside it."""
    main = next(iter(files))
    try:
        with gdal_folder(driver, **options) as folder:
            for suffix, content in files.items():
                if content is not None:
                    (folder / f"layer{suffix}").write_bytes(content)
            yield folder / f"layer{main}"
    except InputError:
        raise
    except OSError as error:
        raise InputError(f"It could not be read: {error.strerror or error}.") from error
    except Exception as error:  # The library reports damage in many ways.
        raise InputError(f"The {main} file, or one beside it, is damaged or cut short.") from error


def read_layer(path: Path, name: str | None = None, encoding: str | None = None) -> Layer:
    from pyogrio import raw, read_info

    stated = read_info(path, layer=name, encoding=encoding)
    check_size(stated["features"], len(stated["fields"]))
    # The limit is for a view, which does not say how long it is.
    most = MAX_ROWS + 1 if stated["features"] < 0 else None
    about, numbers, geometries, columns = raw.read(
        path, name, encoding, max_features=most, return_fids=True, datetime_as_string=True
    )
    names, texts = about["fields"].tolist(), list(map(_texts, columns))
    for at, field in enumerate(names):
        if about["dtypes"][at] == "int64" and (np.abs(columns[at]) >= 2.0**53).any():
            # Beside an empty cell, whole numbers come as floats, which are too short for these.
            quoted = field.replace('"', '""')
            _, found, _, (exact,) = raw.read(
                path, name, encoding, [field], where=f'"{quoted}" IS NOT NULL', return_fids=True
            )
            digits = dict(zip(found.tolist(), _texts(exact), strict=True))
            texts[at] = [digits.get(number, "") for number in numbers.tolist()]
    if key := stated["fid_column"]:
        # It is often the only id that the layer has.
        names, texts = [*names, key], [*texts, _texts(numbers)]
    shapes = [None] * len(numbers) if geometries is None else geometries.tolist()
    return Layer(names, texts, shapes, about["crs"])


def _texts(column: Any) -> list[str]:
    if column.dtype == "float32":  # Or 0.1 would become 0.10000000149.
        column = column.astype(str).astype(float)
    return ["" if _is_missing(value) else cell_text(value) for value in column.tolist()]


def _is_missing(value: object) -> bool:
    return isinstance(value, bytes) or (isinstance(value, float) and math.isnan(value))
