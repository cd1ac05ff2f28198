"""One page of the manual at a time, and where its links lead."""

from importlib import metadata
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, QUrl
from PySide6.QtGui import QDesktopServices, QImageReader, QTextDocument
from PySide6.QtWidgets import QTextBrowser

from accessnet_gui.core.files.atomic import write_atomically
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.views.common.file_dialogs import ask_where_to_save
from accessnet_gui.views.common.messages import tell
from accessnet_gui.views.manual.page_layout import PICTURE_WIDTH, to_html

_Resource = QTextDocument.ResourceType


class PageView(QTextBrowser):
    def __init__(self) -> None:
        super().__init__(openLinks=False)
        self.path = Path()
        """The page's file. `source` still gives the last one while a page loads."""
        self.setAccessibleName("Page")
        self.setMinimumWidth(PICTURE_WIDTH + 80)
        self.document().setDocumentMargin(16)
        self.anchorClicked.connect(self.follow)

    def follow(self, link: QUrl) -> None:
        url = self.source().resolved(link)
        if not url.isLocalFile():
            QDesktopServices.openUrl(url)
        elif (path := Path(url.toLocalFile())).suffix in (".md", ""):
            self.setSource(url, _Resource.HtmlResource)
        else:
            self._offer_copy(path)

    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        path = Path(QUrl.fromLocalFile(self.path).resolved(QUrl(name)).toLocalFile())
        if kind != _Resource.ImageResource.value:
            self.path = path
            return to_html(_markdown(path), self.font(), self.palette())
        # Scaled by its reader, so that a drawing is as sharp as the screen allows.
        ratio, reader = self.devicePixelRatioF(), QImageReader(str(path))
        size = reader.size()
        reader.setScaledSize(size * (ratio * min(1, PICTURE_WIDTH / max(size.width(), 1))))
        picture = reader.read()
        picture.setDevicePixelRatio(ratio)
        return picture

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and not self.source().isEmpty():
            self.reload()

    def _offer_copy(self, sample: Path) -> None:
        """A sample lies in the program's own folder, where nobody would look for it."""

        def copy(path: Path) -> None:
            try:
                write_atomically(path, sample.read_bytes())
            except (InputError, OSError) as error:
                tell(self, "Not saved", str(error))

        kinds = f"Samples (*{sample.suffix})"
        ask_where_to_save(
            self, f"Save a copy of {sample.name}", kinds, sample.stem, sample.suffix, copy
        )


def _markdown(path: Path) -> str:
    try:
        if path.name == "LICENSE" and not path.exists():  # A wheel keeps it with its metadata.
            return metadata.distribution("accessnet").read_text("licenses/LICENSE") or ""
        return path.read_text(encoding="utf-8")
    except (OSError, metadata.PackageNotFoundError):
        return f"# {path.name}\n\nThis page is missing from this copy of AccessNet."
