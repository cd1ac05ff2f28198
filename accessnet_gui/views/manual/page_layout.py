"""A page of Markdown as rich text, with the anchors and the spacing that Qt's reader leaves out."""

import re
from collections.abc import Iterator

from PySide6.QtGui import (
    QColor,
    QFont,
    QPalette,
    QTextBlock,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)

PICTURE_WIDTH = 700
_RULE = "#909090"


def to_html(markdown: str, font: QFont, palette: QPalette) -> str:
    document = QTextDocument(defaultFont=font)
    features = QTextDocument.MarkdownFeature
    document.setMarkdown(markdown, features.MarkdownDialectGitHub)
    tint = palette.color(QPalette.ColorRole.AlternateBase)
    for block in _blocks(document):
        _style_block(block, tint)
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            _style_table(frame, tint, QColor(_RULE))
    return document.toHtml()


def anchor_of(heading: str) -> str:
    """As GitHub makes it, since the pages' links are written for that too."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")


def _blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    return map(document.findBlockByNumber, range(document.blockCount()))


def _style_block(block: QTextBlock, tint: QColor) -> None:
    cursor, style = QTextCursor(block), block.blockFormat()
    if style.headingLevel():
        style.setTopMargin(18 if block.blockNumber() else 0)
        style.setBottomMargin(6)
        anchor = QTextCharFormat()
        anchor.setAnchor(True)
        anchor.setAnchorNames([anchor_of(block.text())])
        cursor.movePosition(
            QTextCursor.MoveOperation.NextCharacter, QTextCursor.MoveMode.KeepAnchor
        )
        cursor.mergeCharFormat(anchor)
    elif style.hasProperty(QTextFormat.Property.BlockCodeFence):
        style.setBackground(tint)
        style.setNonBreakableLines(False)
    cursor.setBlockFormat(style)


def _style_table(table: QTextTable, tint: QColor, rule: QColor) -> None:
    style = table.format()
    style.setBorderCollapse(True)
    style.setBorder(1)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(rule)
    style.setCellPadding(5)
    style.setCellSpacing(0)
    style.setTopMargin(6)
    style.setBottomMargin(10)
    table.setFormat(style)
    for column in range(table.columns()):
        cell = table.cellAt(0, column)
        header = cell.format()
        header.setBackground(tint)
        cell.setFormat(header)
