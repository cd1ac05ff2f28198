"""The widget that paints a scene through a camera."""

from collections.abc import Iterable, Mapping
from functools import cached_property, partial

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from accessnet_gui.core.basemap.camera import Camera
from accessnet_gui.core.basemap.mercator import Box
from accessnet_gui.core.basemap.road_map import road_map
from accessnet_gui.core.basemap.scene import Scene
from accessnet_gui.core.basemap.symbology import Symbology
from accessnet_gui.core.costing.plan import Plan
from accessnet_gui.core.model.defaults import new_project
from accessnet_gui.core.model.project import Project
from accessnet_gui.core.numerics.arrays import Floats
from accessnet_gui.core.presentation.terminal_classes import TerminalClasses
from accessnet_gui.core.whatif.failures import Impact
from accessnet_gui.views.map.painting import frame_budget, margins
from accessnet_gui.views.map.painting.failure_layer import FailureLayer
from accessnet_gui.views.map.painting.ground_layer import paint_grid, paint_land, paint_roads
from accessnet_gui.views.map.painting.labels import Label, paint_labels, place_labels
from accessnet_gui.views.map.painting.layer_cache import LayerCache
from accessnet_gui.views.map.painting.marks_layer import MarksLayer
from accessnet_gui.views.map.painting.network_layer import NetworkLayer
from accessnet_gui.views.map.painting.street_tiles import StreetTiles
from accessnet_gui.views.map.painting.style import current_style

_LABEL_DELAY_MS = 60
_QUICKLY_DRAWN = 2000
"""Terminals."""


class Canvas(QWidget):
    """Changes only mark what is stale and the work waits for a paint: hidden, it costs nothing."""

    camera_changed = Signal()
    picture_changed = Signal()
    """The project, the plan, the colouring or the theme changed."""

    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        self.setMinimumSize(160, 120)
        self.colours = current_style()
        self.labels: list[Label] = []
        self.clear_left = 0
        """The pixels at the left that fitting leaves free, for a legend."""
        self.project = new_project()
        self._plan: Plan | None = None
        self._coloured_like: Project | None = None
        self._unreachable: frozenset[str] = frozenset()
        self._marked: tuple[Iterable[str], ...] = ()
        self._shares: Mapping[str, float] = {}
        self._impact: Impact | None = None
        self._classes: TerminalClasses | None = None
        self._by_type: bool | None = None
        self._named = True
        self._streets: StreetTiles | None = None
        self._camera: Camera | None = None
        """None while the view follows the whole network, whatever the widget's size."""
        self._ground, self._bold_links, self._network, self._failure, self._marks = (
            LayerCache() for _ in range(5)
        )
        self._roads = LayerCache()
        self._whole = self._yielding = False
        self._labelled: tuple[object, ...] = ()
        self._label_timer = QTimer(self, singleShot=True, interval=_LABEL_DELAY_MS)
        self._label_timer.timeout.connect(self._place_labels)
        self._repaint_timer = QTimer(self, singleShot=True, interval=0)
        self._repaint_timer.timeout.connect(self.update)
        self._lay_ground()
        self._refresh()

    @cached_property
    def scene(self) -> Scene:
        return Scene(self.project, self._plan, self._coloured_like)

    @cached_property
    def network(self) -> NetworkLayer:
        symbology = Symbology(
            self.scene,
            by_type=self._by_type,
            shares=self._shares,
            classes=self._classes,
            unreachable=self._unreachable,
        )
        return NetworkLayer(symbology, self.colours)

    @cached_property
    def marks(self) -> MarksLayer:
        return MarksLayer(
            self.network.symbology, self.colours, self.scene.nodes_called(*self._marked)
        )

    @cached_property
    def failure(self) -> FailureLayer | None:
        return FailureLayer(self.scene, self.colours, self._impact) if self._impact else None

    @property
    def camera(self) -> Camera:
        sized = (self._camera or Camera())._replace(width=self.width(), height=self.height())
        return (sized if self._camera else sized.fitted(self.scene.box, self.clear_left)).confined(
            self.scene.projection
        )

    @property
    def is_fitted(self) -> bool:
        return self._camera is None

    @property
    def is_settled(self) -> bool:
        """Whether all that is in view has been painted, with its labels."""
        return self._whole and self._labelled == self._label_inputs()

    def set_camera(self, camera: Camera | None) -> None:
        """None fits the view to the network."""
        camera = camera and camera.confined(self.scene.projection)
        if camera != self._camera:
            self._camera = camera
            self._repaint()
            self.camera_changed.emit()

    def fit(self) -> None:
        self.set_camera(None)

    def hold_still(self) -> None:
        """Stop following the network, as when it is about to be edited."""
        self.set_camera(self.camera)

    def bring_into_view(self, box: Box) -> None:
        """Centre on a box, unless it is in plain sight; zoom out only if it would not fit."""
        camera = self.camera
        corners = np.array([(box.west, box.south), (box.east, box.north)])
        if not camera.box.grown(-30 / camera.scale).holds(corners).all():
            fitted = camera.fitted(box)
            spot = (corners[0] == corners[1]).all()
            scale = camera.scale if spot else min(fitted.scale, camera.scale)
            self.set_camera(fitted._replace(scale=scale))

    def point_at(self, pixel: QPointF) -> Floats:
        """In map units."""
        return self.camera.from_pixels(np.array((pixel.x(), pixel.y())))

    def position_of(self, x: float, y: float) -> QPoint:
        """The pixel of a place given in the project's coordinates."""
        point = self.scene.projection.to_map(np.array((x, y), dtype=np.float64))
        right, down = self.camera.to_pixels(point).clip(-1e9, 1e9)
        return QPoint(round(right), round(down))

    def show_project(
        self, project: Project, plan: Plan | None = None, coloured_like: Project | None = None
    ) -> None:
        """A plan for an earlier state of the project is drawn faded."""
        if project is self.project and plan is self._plan and coloured_like is self._coloured_like:
            return
        # Every view takes in a new plan at once, so the map lets that frame go by.
        self._yielding = plan is not self._plan and len(project.terminals) > _QUICKLY_DRAWN
        other_ground = project.coordinates != self.project.coordinates
        roads_before = road_map(self.project)
        self.project, self._plan, self._coloured_like = project, plan, coloured_like
        self.__dict__.pop("scene", None)
        if other_ground:
            self.labels = []
            self._lay_ground()
            self.fit()
        elif road_map(project) is not roads_before:
            self._lay_roads()
        self._refresh()

    def highlight(
        self, terminals: Iterable[str] = (), sites: Iterable[str] = (), hubs: Iterable[str] = ()
    ) -> None:
        """Ring the nodes with these ids, in place of any ringed before."""
        self._marked = frozenset(sites), frozenset(terminals), frozenset(hubs)
        self._refresh_marks()

    def mark_unreachable(self, terminals: frozenset[str]) -> None:
        if terminals != self._unreachable:
            self._unreachable = terminals
            self._refresh()

    def show_site_shares(self, shares: Mapping[str, float]) -> None:
        """Draw each site as a pie of how often it is opened, from 0 to 1. Empty turns it off."""
        self._shares = dict(shares)
        self._refresh()

    def show_failure(self, impact: Impact | None) -> None:
        self._impact = impact
        self._refresh_failure()
        self.picture_changed.emit()

    def frame_failure(self, clear_left: int) -> None:
        if self.failure and (box := self.failure.box):
            self.set_camera(self.camera.fitted(box, clear_left))

    def show_terminal_classes(self, classes: TerminalClasses | None) -> None:
        """They must be for the project that is shown."""
        self._classes = classes
        self._refresh()

    def colour_by_type(self, by_type: bool) -> None:
        self._by_type = by_type
        self._refresh()

    def show_names(self, named: bool) -> None:
        self._named = named
        self._repaint()

    def show_streets(self, streets: StreetTiles | None) -> None:
        self._streets = streets
        self._repaint()

    def paint_overlay(self, painter: QPainter, camera: Camera) -> None:
        """For subclasses: what follows the pointer, over everything else."""

    def sizeHint(self) -> QSize:
        return QSize(480, 360)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and current_style() != self.colours:
            self.colours, self.labels = current_style(), []
            self._lay_ground()
            self._refresh()

    def paintEvent(self, event: QPaintEvent) -> None:
        may_draw = (lambda: False) if self._yielding else frame_budget.may_draw
        self._yielding = False
        camera, geographic = self.camera, self.scene.projection.geographic
        streets = self._streets if geographic else None
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(self.colours.land))
            whole = self._ground.paint(painter, camera, may_draw)
            if streets:
                streets.paint(painter, camera, self.colours)
            for layer in (self._roads, self._bold_links, self._network, self._failure, self._marks):
                whole &= layer.paint(painter, camera, may_draw)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint_labels(painter, camera, self.labels, self.colours)
            margins.paint_scale_bar(painter, camera, self.scene.projection, self.colours)
            if not geographic:
                margins.paint_grid_numbers(painter, camera, self.colours)
            if credit := margins.credit_for(self.project, streets.notes if streets else ()):
                margins.paint_credit(painter, camera, credit, self.colours)
            self.paint_overlay(painter, camera)
        self._whole = whole
        if not whole:
            self._repaint_timer.start()
        elif not self.is_settled and not self._label_timer.isActive():
            # Names wait while the view moves, but follow an edit at once.
            moved = self._labelled[:1] != (camera,)
            self._label_timer.start(_LABEL_DELAY_MS if moved else 0)

    def _lay_ground(self) -> None:
        geographic = self.project.coordinates == "lonlat"
        self._ground = LayerCache()
        self._ground.show(partial(paint_land if geographic else paint_grid, self.colours))
        self._lay_roads()

    def _lay_roads(self) -> None:
        roads = road_map(self.project)
        self._roads.show(partial(paint_roads, roads, self.colours) if roads else None)

    def _refresh(self) -> None:
        self.__dict__.pop("network", None)
        self._network.show(lambda *view: self.network.paint(*view))
        self._refresh_failure()
        self._refresh_marks()
        self.picture_changed.emit()

    def _refresh_failure(self) -> None:
        self.__dict__.pop("failure", None)
        self._failure.show(self.failure.paint if self.failure else None)
        self._repaint()

    def _refresh_marks(self) -> None:
        self.__dict__.pop("marks", None)
        marked = any(self._marked)
        self._bold_links.show((lambda *view: self.marks.paint_links(*view)) if marked else None)
        self._marks.show((lambda *view: self.marks.paint(*view)) if marked else None)
        self._repaint()

    def _repaint(self) -> None:
        self._whole = False
        self.update()

    def _label_inputs(self) -> tuple[object, ...]:
        return self.camera, self.marks, self._named, self._towns_named()

    def _towns_named(self) -> bool:
        """Street tiles carry their own names."""
        return not (self._streets and self._streets.has_tiles)

    def _place_labels(self) -> None:
        if not frame_budget.may_draw():
            self._label_timer.start(0)
            return
        self._labelled = self._label_inputs()
        camera = self.camera
        direct = Qt.FindChildOption.FindDirectChildrenOnly
        floating = self.findChildren(QWidget, options=direct)
        covered = [w.geometry() for w in floating if w.isVisible() and not w.isWindow()]
        labels = place_labels(
            self.marks,
            self.network,
            camera,
            covered=[*covered, margins.corner_area(camera)],
            nodes=self._named,
            towns=self._towns_named(),
        )
        if labels != self.labels:
            self.labels = labels
            self.update()
