"""AccessNet's own JSON files: strict reading with errors that name the place, and tidy writing."""

import json
import lzma
import re
from pathlib import Path
from typing import Any, TypeVar

import msgspec

from accessnet_gui.core.model.errors import InputError, suggestion
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.model.roads.lines import Roads
from accessnet_gui.core.model.rows import Band, Installed
from accessnet_gui.core.model.validation import ROW_TYPES, FieldError, read_roads, row_place

MAX_BYTES = 400 * 2**20
_XZ_MAGIC = b"\xfd7zXZ\x00"
_SURROGATE_ESCAPE = re.compile(r"\\u[dD][89a-fA-F]")
_TOKEN = re.compile(r'"(?P<text>(?:[^"\\]|\\.)*+)"(?P<colon>\s*:)?|[][{}]')
_DEEPEST = 20
_STRUCTS: dict[str, type[msgspec.Struct]] = {**ROW_TYPES, "tariff": Band, "installed": Installed}
_BESIDE_THE_PROJECT = ("plans", "scenarios")
_CHOICES = {
    "status": "candidate, required or excluded",
    "coordinates": "lonlat or planar_km",
    "route": "direct or road",
}
_TYPE_WORDS = {
    "str": "text",
    "float": "a number",
    "int": "a whole number",
    "bool": "true or false",
    "array": "a list",
    "object": "an object",
    "null": "nothing",
}

T = TypeVar("T")


def read_content(path: Path) -> bytes:
    """A file's bytes, unpacked if it is compressed with xz."""
    try:
        with path.open("rb") as file:
            packed = file.peek(len(_XZ_MAGIC)).startswith(_XZ_MAGIC)
            with lzma.open(file) if packed else file as stream:
                content = stream.read(MAX_BYTES + 1)
    except OSError as error:
        raise InputError(f"It could not be read: {error.strerror or error}.") from error
    except (lzma.LZMAError, EOFError) as error:
        raise InputError("The compressed data is damaged or cut short.") from error
    if len(content) > MAX_BYTES:
        raise InputError(f"It is over the limit of {MAX_BYTES // 2**20} MB.")
    return content


def parse_object(content: bytes) -> dict[str, Any]:
    """Parse a JSON object. A null counts as a field left out."""
    try:
        text = content.decode(json.detect_encoding(content))
        parsed = json.loads(text, object_pairs_hook=_as_object)
        if _SURROGATE_ESCAPE.search(text):
            json.dumps(parsed, ensure_ascii=False).encode()
    except UnicodeDecodeError as error:
        line = content.count(b"\n", 0, error.start) + 1
        raise InputError(f"Line {line} is not UTF-8 text. Save the file as UTF-8.") from error
    except UnicodeEncodeError as error:
        raise InputError("A \\u escape in it is only half of a character.") from error
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise InputError(f"It is not valid JSON at {place}: {_slip(error)}.") from error
    except RecursionError as error:
        raise InputError(f"The brackets{_overgrown_place(text)} are nested too deeply.") from error
    except ValueError as error:
        raise InputError("A number in it has far too many digits.") from error
    if not isinstance(parsed, dict):
        raise InputError("It is not an AccessNet file: it should be one JSON object.")
    return parsed


def _slip(error: json.JSONDecodeError) -> str:
    """The usual slips of a hand edit, in plainer words than the parser's."""
    before, after = error.doc[: error.pos].rstrip(), error.doc[error.pos :].strip()
    if not after:
        return "the file is cut short" if before else "the file is empty"
    if re.match(r",\s*[\]}]", before[-1:] + after) or re.match(r",\s*[\]}]", after):
        return "remove the comma before the closing bracket"
    if after.startswith(("//", "/*", "#")):
        return "remove the comment"
    return "remove the lines of ```" if after.startswith("```") else error.msg


def _overgrown_place(text: str) -> str:
    """Where brackets first go deeper than any sound file's, and the last sound field before."""
    depth, field = 0, ""
    for token in _TOKEN.finditer(text):
        if token["colon"] and depth < _DEEPEST:
            field = f' in the field "{token["text"][:60]}"'
        depth += {"[": 1, "{": 1, "]": -1, "}": -1}.get(token[0], 0)
        if depth > _DEEPEST:
            line = text.count("\n", 0, token.start()) + 1
            return f" on line {line:,}{field}"
    return ""


def _as_object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    fields = dict(pairs)
    if len(fields) < len(pairs):
        seen: set[str] = set()
        repeated = next(key for key, _ in pairs if key in seen or seen.add(key))  # type: ignore[func-returns-value]
        owner = f" of {fields['id']}" if isinstance(fields.get("id"), str) else ""
        raise InputError(f'The field "{repeated}"{owner} is given twice.')
    if None in fields.values():
        fields = {key: value for key, value in pairs if value is not None}
    for key in ("ports", "slots", "max_routers"):  # Some writers print 16 as 16.0.
        if isinstance(count := fields.get(key), float) and count.is_integer():
            fields[key] = int(count)
    return fields


def convert(fields: dict[str, Any], target: type[T]) -> T:
    """Turn parsed JSON into a project or a part of one; errors name the row and the field."""
    if "roads" in fields and target is Project:
        fields = fields | {"roads": read_roads(fields["roads"])}
    try:
        return msgspec.convert(fields, target)
    except msgspec.ValidationError as error:
        raise _explained(str(error), fields) from error


def _explained(message: str, fields: dict[str, Any]) -> InputError:
    cause, _, path = message.rpartition(" - at `$") if " - at `$" in message else (message, "", "")
    steps = re.findall(r"\.(\w+)(?:\[(\d+)\])?", path)
    struct: type[msgspec.Struct] = Project
    places, field, owner = [], "", fields
    for name, index in steps:
        if index and name in _STRUCTS:
            owner = owner[name][int(index)]
            row_id = owner.get("id") if isinstance(owner, dict) else None
            places.append(row_place(name, int(index), row_id))
        else:
            field = field or name
        struct = _STRUCTS.get(name, struct) if index or name == "installed" else struct
    place = ", ".join(places) or "project"
    if found := re.fullmatch(r"Object contains unknown field `(.*)`", cause, re.DOTALL):
        beside = _BESIDE_THE_PROJECT if struct is Project else ()
        hint = suggestion(found[1], (*struct.__struct_fields__, *beside))
        return FieldError(place, found[1][:60], f"There is no such field.{hint}")
    if found := re.fullmatch(r"Object missing required field `(.*)`", cause):
        return FieldError(place, found[1], "It is missing.")
    if found := re.fullmatch(r"Expected `(\w+)[^`]*`, got `(\w+)`", cause):
        wanted, given = (_TYPE_WORDS.get(word, word) for word in found.groups())
        cause = f"It should be {wanted}, not {given}"
    if cause.startswith("Invalid enum value"):
        choices = _CHOICES.get(field, "allowed here")
        cause = f"{cause.removeprefix('Invalid enum value ')[:60]} is not {choices}"
    return FieldError(place, field, f"{cause}.") if field else InputError(f"{place}: {cause}.")


def format_object(fields: dict[str, Any]) -> bytes:
    """JSON with a line for each row of a table, so that files compare well in version control."""
    encode = msgspec.json.Encoder(enc_hook=_plain).encode
    lines = []
    for key, given in fields.items():
        value = given.saved if isinstance(given, Roads) else given
        if isinstance(value, list | tuple) and value:
            text = b"[\n  " + b",\n  ".join(map(encode, value)) + b"\n ]"
        else:
            text = encode(value)
        lines.append(b" " + encode(key) + b": " + text)
    return b"{\n" + b",\n".join(lines) + b"\n}\n"


def _plain(value: Any) -> object:
    """Roads, or one of numpy's numbers."""
    return value.saved if isinstance(value, Roads) else float(value)
