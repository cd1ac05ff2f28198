import pytest

from accessnet_gui.core.files.importing.choices import ImportChoices
from accessnet_gui.core.files.importing.drafting import draft_import
from accessnet_gui.core.files.importing.readers.source import read_file
from accessnet_gui.core.model.defaults import new_project


@pytest.fixture
def draft(tmp_path):
    """Drafts the import of a file, or of text or bytes saved as one."""

    def draft(content, kind="terminals", *, name="file.csv", into=None, **choices):
        path = content
        if isinstance(content, str | bytes):
            path = tmp_path / name
            path.write_bytes(content.encode() if isinstance(content, str) else content)
        return draft_import(read_file(path), into or new_project(), ImportChoices(kind, **choices))

    return draft


@pytest.fixture
def imported(draft):
    """The rows of an import that has no refusal and no bad row."""

    def imported(content, kind="terminals", **options):
        result = draft(content, kind, **options)
        assert (result.refusal, result.report.faults) == (None, {})
        return getattr(result.addition.project, kind)

    return imported


@pytest.fixture
def places(imported):
    def places(content, **options):
        return [(round(t.x, 3), round(t.y, 3)) for t in imported(content, **options)]

    return places
