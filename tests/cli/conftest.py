import pytest

from accessnet_gui.cli.main import main
from accessnet_gui.core.files.project_file import save_project
from accessnet_gui.core.model.project import Project


@pytest.fixture
def accessnet(tmp_path, capsys):
    """Runs the command, saving any project among its arguments: (exit code, output, messages)."""

    def as_text(argument):
        if isinstance(argument, Project):
            save_project(argument, path := tmp_path / "project.accessnet")
            return str(path)
        return str(argument)

    def run(*arguments):
        try:
            code = main([*map(as_text, arguments)])
        except SystemExit as leaving:
            code = leaving.code
        return code, *capsys.readouterr()

    return run
