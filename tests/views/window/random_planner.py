"""A random user who also takes up the planning features, which blind clicks would seldom reach."""

import json
from collections import Counter
from dataclasses import replace

from PySide6.QtWidgets import QDialogButtonBox

from accessnet_gui.core.model import rules
from accessnet_gui.views.failures.protection_cost_dialog import ProtectionCostDialog
from accessnet_gui.views.importing.roads_dialog import RoadsDialog
from accessnet_gui.views.inspector.protect_dialog import ProtectDialog
from tests.road_samples import random_lines
from tests.views.tables import user as tables
from tests.views.window.random_user import TYPED, RandomUser

_IN_A_PLAN = {
    "backups": rules.BACKUPS.is_used,
    "zones": lambda project: any(site.zone for site in project.sites),
    "alternatives": lambda project: any(link.alternatives for link in project.links),
    "siteless types": lambda project: any(link.siteless for link in project.links),
    "budget": rules.BUDGET.is_used,
    "weights": lambda project: any(terminal.weight != 1 for terminal in project.terminals),
    "cap": rules.SITE_CAP.is_used,
    "hubs": lambda project: project.hubs and project.uplinks,
    "roads": rules.ROUTES.is_used,
}
_SWEPT = {"budget": "150k, 400k", "max_open_sites": "2, no limit", "contention": "1, 20"}
FEATURES = {*_IN_A_PLAN, *(f"sweep of {name}" for name in _SWEPT), "remedy", "adoption", "going on"}


class RandomPlanner(RandomUser):
    def __init__(self, driver, seed, folder):
        super().__init__(driver, seed)
        self.used = Counter()
        """A rule counts each time that a plan is made under it."""
        self._folder, self._solving = folder, driver.window.workspace.solving
        self._is_careful = False
        self._features = (
            *(self.group_into_zones, self.price_a_remedy, self.protect, self.add_a_hub),
            *(self.import_roads, self.set_alternatives, self.set_backhaul, self.weigh),
            *(self.keep_going, self.set_limits, self.sweep, self.adopt),
        )
        self.deeds |= dict.fromkeys((*self._features, self.use_any_rule), 1)
        self._solving.finished.connect(self._count_rules)

    def use_every_feature(self):
        """On a fresh project, with sound values and patience, so that each takes effect."""
        self._is_careful = True
        for deed in self._features:
            self.do(deed)
        self._is_careful = False

    def protect(self):
        self._select("terminals")
        if self._choose_rule("Protect"):
            self._choose_backup()

    def group_into_zones(self):
        self.document.selection.select()
        if self._choose_rule("Group sites"):
            self._fill_in(km=self._value("50", "10", "500"))

    def set_limits(self):
        if self._choose_rule("Budget"):
            budget, cap = self._value("2M", "150k", "40k", ""), self._value("4", "2", "1", "")
            self._fill_in(budget=budget, max_open_sites=cap)

    def set_backhaul(self):
        if self._choose_rule("Backhaul"):
            self._fill_in(contention=self._value("10", "1"), hubs_per_site=self._value("1", "2"))

    def use_any_rule(self):
        self._select(*self.random.sample(("terminals", "sites"), self.random.randint(1, 2)))
        if self._choose_rule("") and (dialogs := self.driver.dialogs()):
            editors = dialogs[-1].form.editors if hasattr(dialogs[-1], "form") else ()
            self._fill_in(**{key: self._value("1", "S1", "60") for key in list(editors)[:2]})

    def weigh(self):
        if self._select("terminals") and (
            editor := self.panels.inspector.terminals.editors.get("weight")
        ):
            self._type(editor, self._value("30", "0", "2.5"))
            self.driver.press("Return")
            self.driver.press("Esc")

    def add_a_hub(self):
        self.driver.press("Ctrl+1")
        if self._choose_rule("Add hubs"):
            self.driver.click(self.panels.map.viewport, pos=self._near_the_middle())

    def set_alternatives(self):
        view = self.panels.catalogue.tariffs.links.view
        self.driver.press("Ctrl+3")
        self.click_tab(self.panels.catalogue.tabs, 0)
        # No terminal of the first project asks for the last type.
        for line, values in ((0, {"alternatives": "10M; 1G"}), (-1, {"siteless": "yes"})):
            if (count := view.cells.rowCount()) and not self.driver.dialogs():
                line = line if self._is_careful else self.random.randrange(count)
                tables.click_cell(view, line % count, "id")
                self.driver.press("Ctrl+Shift+L")
                self._fill_in(**{key: self._value(text, "") for key, text in values.items()})

    def import_roads(self):
        imports, path = self.driver.window.menus.imports, self._folder / "roads.geojson"
        if self.document.project.roads and self.random.random() < 0.4:
            imports.remove_roads.trigger()
            return
        lines = random_lines(self.random.randrange(1000))
        if self._is_careful:
            lines = [[(0, 0), (75, 60), (150, 150)], [(0, 150), (75, 60), (150, 0)]]
        path.write_text(json.dumps({"type": "MultiLineString", "coordinates": lines}))
        imports.roads.trigger()
        self.driver.choose_file(path)
        dialog = self.driver.dialog(RoadsDialog)
        self.driver.wait_until(lambda: not dialog.status.text().endswith("…"))
        if not dialog.import_button.isEnabled():
            self._type(dialog.crs, "planar")
            self.driver.wait_until(lambda: not dialog.status.text().endswith("…"))
        dialog.route_all.setChecked(self._likely())
        self.driver.click(dialog.import_button)

    def price_a_remedy(self):
        view = self.panels.failures
        self._solve()
        self.driver.press("F7")
        self.driver.qtbot.wait(1)
        if self._is_careful:
            self.driver.wait_until(lambda: view.table.rows and self.document.tasks.idle)
        if not view.table.rows:
            return
        row = 0 if self._likely() else self.random.randrange(len(view.table.rows))
        tables.click_index(view.table, view.table.model().index(row, 0))
        offers = [b for b in (view.protect, view.two_hubs) if b.isVisible() and b.isEnabled()]
        if not offers:
            return
        self.driver.click(self.random.choice(offers))
        if self.driver.dialogs(ProtectDialog):
            self._choose_backup()
        for dialog in self.driver.dialogs(ProtectionCostDialog):
            if self._likely():
                self.driver.wait_until(dialog.stop.isHidden)
                self.used.update(["remedy"] * dialog.take.isEnabled())
                self.driver.click(dialog.take)

    def sweep(self):
        panel = self.panels.what_if
        row = panel.form.rows[0]
        self.driver.press("Ctrl+4")
        for name in _SWEPT if self._is_careful else [self.random.choice(list(_SWEPT))]:
            self.driver.click(panel.stop_button)
            row.variable.setCurrentIndex(max(0, row.variable.findData(name)))
            self._type(row.values, self._value(_SWEPT[name]))
            self.driver.click(panel.run_button)
            if panel.run.running and self._likely():
                self.driver.wait_until(lambda: not panel.run.running)
                if any(point.plan for point in panel.run.points):
                    self.used.update(f"sweep of {n}" for n in _SWEPT if n == panel.run.axes[0].name)
        if outcome := panel.outcome:
            self.click_tab(outcome.tabs.tabBar(), self.random.randrange(outcome.tabs.count()))
            table = outcome.points.table.viewport()
            self.driver.click(table, pos=self.anywhere_in(table))

    def adopt(self):
        self._solve()
        if self._choose(self.panels.plan.actions_button, "Adopt"):
            before = self.document.project
            self.driver.answer(self.random.choice(("Adopt", "Adopt and pin")))
            self.used.update(["adoption"] * (self.document.project != before))

    def keep_going(self):
        button, usual = self.panels.plan.keep_going, self.document.settings
        self.document.settings = replace(usual, time_limit=0.001)
        self._solve()
        self.document.settings = usual
        if (shown := self.document.shown) and shown.status == "optimal":
            # So small a project can be proven before any limit bites.
            unproven = replace(shown, status="feasible", lower_bound=None, cut_short=True)
            self.document.add_result(unproven)
        if not button.isVisible():
            return
        before = self.document.shown
        self.driver.click(button)
        if not self._likely():
            self.driver.click_tool("Stop")
        self.driver.wait_for_solve()
        self.used["going on"] += 1
        after = self.document.shown
        assert after.seconds >= before.seconds
        assert before.gap is None or after.gap <= before.gap + 1e-9

    def _count_rules(self):
        if plan := self.document.current_plan:
            self.used.update(name for name, is_used in _IN_A_PLAN.items() if is_used(plan.project))

    def _likely(self):
        return self._is_careful or self.random.random() < 0.7

    def _value(self, *sound):
        if self._is_careful:
            return sound[0]
        return self.random.choice(sound if self._likely() else TYPED)

    def _near_the_middle(self):
        viewport = self.panels.map.viewport
        return (viewport.rect().center() + self.anywhere_in(viewport)) / 2

    def _solve(self):
        self.driver.press("F5")
        self.driver.wait_for_solve()

    def _select(self, *kinds):
        ids = {kind: [node.id for node in getattr(self.document.project, kind)] for kind in kinds}
        some = {kind: self.random.sample(own, min(len(own), 3)) for kind, own in ids.items()}
        self.document.selection.select(**some)
        self.driver.qtbot.wait(1)
        return all(some.values())

    def _choose_rule(self, start):
        return self._choose(self.panels.inspector.rules_button, start)

    def _choose(self, button, start):
        """Whether the button's menu had such an item to click."""
        menu = tables.button_menu(button)
        texts = {a: a.text().replace("&", "") for a in menu.actions() if a.isEnabled() and a.text()}
        if actions := [action for action, text in texts.items() if text.startswith(start)]:
            self.driver.click(menu, pos=menu.actionGeometry(self.random.choice(actions)).center())
        menu.close()
        return bool(actions)

    def _choose_backup(self):
        dialog = self.driver.dialog(ProtectDialog)
        if not self._likely():
            dialog.backup_link.setCurrentIndex(self.random.randrange(dialog.backup_link.count()))
        self._confirm(dialog)

    def _type(self, editor, text):
        editor.setFocus()
        editor.selectAll()
        editor.insert(text)

    def _fill_in(self, **values):
        for dialog in self.driver.dialogs()[-1:]:
            for key, text in values.items():
                self._type(dialog.form.editors[key], text)
            self._confirm(dialog)

    def _confirm(self, dialog):
        box, role = dialog.buttons, QDialogButtonBox.ButtonRole.AcceptRole
        self.driver.click(next(b for b in box.buttons() if box.buttonRole(b) == role))
