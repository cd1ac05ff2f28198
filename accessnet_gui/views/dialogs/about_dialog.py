"""What the program is, and whose work it rests on."""

import platform

from PySide6.QtCore import Qt, qVersion
from PySide6.QtWidgets import QDialog, QDialogButtonBox, QGridLayout, QLabel, QWidget

from accessnet_gui import __version__
from accessnet_gui.views.common.text import heading, hint

_CREDITS = """
<p>Plans a telecom access network, choosing its sites, links and equipment together.
Free software under the MIT licence.</p>
<p><b>Methods.</b> The cost model and every method but Auto follow “Access network design with
capacity-dependent costs”, by Olivier Brun, Anouar Rachdi and Jean-Marie Garcia (LAAS-CNRS).</p>
<p><b>Data.</b> Coasts and borders: <a href="https://www.naturalearthdata.com">Natural Earth</a>,
public domain. Towns, and the places in the Occitanie example:
<a href="https://www.geonames.org">GeoNames</a>,
<a href="https://creativecommons.org/licenses/by/4.0/">CC BY 4.0</a>. Street tiles, when turned
on with their default address: ©&nbsp;<a href="https://www.openstreetmap.org/copyright">OpenStreetMap</a>
contributors.</p>
<p><b>Built with</b> Qt and PySide6 (LGPL 3), pyqtgraph, HiGHS, Numba, NumPy, SciPy, scikit-learn,
PROJ and other free libraries.</p>
"""


class AboutDialog(QDialog):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle("About AccessNet")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        logo = QLabel(pixmap=parent.windowIcon().pixmap(72))
        self.credits = credits = QLabel(_CREDITS, wordWrap=True, openExternalLinks=True)
        credits.setTextInteractionFlags(Qt.TextInteractionFlag.TextBrowserInteraction)
        credits.setFixedWidth(70 * self.fontMetrics().averageCharWidth())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
        buttons.rejected.connect(self.reject)

        layout = QGridLayout(self)
        layout.setSizeConstraint(QGridLayout.SizeConstraint.SetFixedSize)
        layout.setContentsMargins(18, 18, 18, 12)
        layout.setHorizontalSpacing(18)
        layout.addWidget(logo, 0, 0, 3, 1, Qt.AlignmentFlag.AlignTop)
        layout.addWidget(heading(f"AccessNet {__version__}", scale=1.5), 0, 1)
        layout.addWidget(hint(f"Python {platform.python_version()}, Qt {qVersion()}"), 1, 1)
        layout.addWidget(credits, 2, 1)
        layout.addWidget(buttons, 3, 1)
        buttons.setFocus()
