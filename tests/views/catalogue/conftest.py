import pytest

from accessnet_gui.core.files.project_file import ProjectFile
from accessnet_gui.views.catalogue.catalogue_panel import CataloguePanel
from tests.samples import on_a_line
from tests.views.tables import user


@pytest.fixture
def panel(qtbot, document):
    document.open(ProjectFile(on_a_line([0, 30], [(5, "2M"), (40, "10M"), (12, "2M")])))
    return user.shown(qtbot, CataloguePanel(document))
