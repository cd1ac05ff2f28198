"""A catalogue in a file of its own, to share between projects."""

from pathlib import Path

from accessnet_gui.core.files import project_file
from accessnet_gui.core.files.atomic import write_atomically
from accessnet_gui.core.files.json_text import convert, format_object, parse_object, read_content
from accessnet_gui.core.files.versions import fields_to_save, upgraded, version_needed
from accessnet_gui.core.model.catalogue_edits import Catalogue, catalogue_of
from accessnet_gui.core.model.errors import InputError
from accessnet_gui.core.system.resources import resource_path

FORMAT = "accessnet-catalogue"


def load_catalogue(path: Path) -> Catalogue:
    """Read a catalogue file, or the catalogue of a project file."""
    try:
        content = read_content(path)
        fields = parse_object(content)
        if fields.get("format") == project_file.FORMAT:
            contents = project_file.decode_project_file(content, with_results=False)
            return catalogue_of(contents.project)
        return convert(upgraded(fields, FORMAT), Catalogue)
    except InputError as error:
        raise InputError(f"{path.name}: {error}") from error


def save_catalogue(catalogue: Catalogue, path: Path) -> None:
    fields = {key: value for key, value in fields_to_save(catalogue).items() if value != ""}
    header = {"format": FORMAT, "version": version_needed(catalogue)}
    write_atomically(path, format_object(header | fields))


def shipped_catalogues() -> list[Path]:
    return sorted(resource_path("catalogues").glob("*.json"))
