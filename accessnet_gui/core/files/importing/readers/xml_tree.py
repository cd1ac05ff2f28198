"""XML as a tree of lower-case tags without prefixes. Entities are refused, never expanded."""

import re
from xml.etree.ElementTree import Element, TreeBuilder
from xml.sax import SAXParseException
from xml.sax.handler import ContentHandler
from xml.sax.xmlreader import AttributesImpl

from accessnet_gui.core.files.importing.limits import MAX_ELEMENTS, check_depth
from accessnet_gui.core.model.errors import InputError

_DECLARATION = re.compile(r"\A\s*<\?xml[^>]*>")
_PLAIN_DOCTYPE = re.compile(r"<!DOCTYPE[^\[<>]*>")
_CDATA_OR_BARE_AMPERSAND = re.compile(
    r"(<!\[CDATA\[.*?(?:\]\]>|\Z))|&(?!(?:amp|lt|gt|quot|apos|#\d+|#x[\da-fA-F]+);)", re.DOTALL
)
_FORBIDDEN = re.compile("[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff]")


def parse_xml(text: str) -> Element:
    from defusedxml import DefusedXmlException, sax

    # The text is decoded already, so the encoding that it declares no longer applies.
    text = _DECLARATION.sub(lambda found: "\n" * found[0].count("\n"), text)
    text = _FORBIDDEN.sub("", _PLAIN_DOCTYPE.sub("", text, count=1))
    text = _CDATA_OR_BARE_AMPERSAND.sub(lambda found: found[1] or "&amp;", text)
    handler = _Handler()
    try:
        sax.parseString(text.encode(), handler, forbid_dtd=True)
    except DefusedXmlException as error:
        raise InputError(
            "It declares XML entities, which are never expanded. Remove its <!DOCTYPE> section."
        ) from error
    except SAXParseException as error:
        raise InputError(
            f"It is not valid XML at line {error.getLineNumber()}: {error.getMessage()}."
        ) from error
    return handler.builder.close()


def text_of(element: Element | None) -> str:
    return "" if element is None else "".join(element.itertext()).strip()


class _Handler(ContentHandler):
    """Ignores namespaces, since real files often use prefixes that they never declare."""

    def __init__(self) -> None:
        super().__init__()
        self.builder = TreeBuilder()
        self._depth = self._count = 0

    def startElement(self, name: str, attrs: AttributesImpl) -> None:
        self._depth += 1
        self._count += 1
        check_depth(self._depth)
        if self._count > MAX_ELEMENTS:
            raise InputError(f"It is over the limit of {MAX_ELEMENTS:,} XML elements.")
        self.builder.start(_plain(name), {_plain(key): value for key, value in attrs.items()})

    def endElement(self, name: str) -> None:
        self._depth -= 1
        self.builder.end(_plain(name))

    def characters(self, content: str) -> None:
        self.builder.data(content)


def _plain(name: str) -> str:
    return name.rpartition(":")[2].lower()
