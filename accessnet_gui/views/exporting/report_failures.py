"""The report's section on single failures."""

from accessnet_gui.core.files.exporting.cancellation import Stop
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.files.exporting.failures_table import failures_table
from accessnet_gui.core.model.rules import BACKUPS
from accessnet_gui.core.whatif.failure_table import WORST_LISTED, describe_ranking
from accessnet_gui.core.whatif.failures import analyse_failures, without_repeats
from accessnet_gui.views.exporting.page_table import add_table
from accessnet_gui.views.exporting.pages import NOTE, Pages


def add_failures(pages: Pages, export_data: ExportData, _: Stop) -> None:
    if not export_data.plan.equipment:
        return
    impacts = without_repeats(analyse_failures(export_data.plan))
    listed = impacts[:WORST_LISTED]
    pages.add_heading("Failures", room_below=160)
    text = describe_ranking(impacts)
    if len(listed) < len(impacts):
        text += f" These are the worst {len(listed)} of {len(impacts):,}."
    pages.add_text(text)
    add_table(pages, failures_table(export_data.project, listed))
    note = "Each row is one failure on its own. Megabits are those that the terminals asked for."
    if BACKUPS.is_used(export_data.project):
        note += (
            " Terminals on backup have lost their main link, and the next two columns give their "
            "rate before and after. Those that lose their backup keep their main link."
        )
    if export_data.project.hubs:
        note += " A hub takes down the sites that cannot carry their traffic without it."
    pages.add_text(note, NOTE)
