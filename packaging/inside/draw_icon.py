"""Run by a package's own Python: write AccessNet's icon as a Windows .ico file."""

import struct
import sys
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QSize
from PySide6.QtGui import QImageReader, QImageWriter

from accessnet_gui.core.system.resources import resource_path

SIZES = (16, 20, 24, 32, 40, 48, 64, 256)


def png(size: int) -> bytes:
    reader = QImageReader(str(resource_path("icons", "accessnet.svg")))
    reader.setScaledSize(QSize(size, size))
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    if not QImageWriter(buffer, b"png").write(reader.read()):
        sys.exit(f"The icon could not be drawn: {reader.errorString()}")
    return bytes(buffer.data().data())


# Qt writes only one size to an .ico file.
pictures = [png(size) for size in SIZES]
directory, offset = struct.pack("<3H", 0, 1, len(SIZES)), 6 + 16 * len(SIZES)
for size, picture in zip(SIZES, pictures, strict=True):
    directory += struct.pack("<4B2H2I", size % 256, size % 256, 0, 0, 1, 32, len(picture), offset)
    offset += len(picture)
Path(sys.argv[1]).write_bytes(directory + b"".join(pictures))
