"""Writing a plan in any format, on any thread. Only the drawn formats load Qt."""

from pathlib import Path

from accessnet_gui.core.files.atomic import write_atomically
from accessnet_gui.core.files.exporting import formats
from accessnet_gui.core.files.exporting.cancellation import Stop, check_stop
from accessnet_gui.core.files.exporting.encoding import encode_plan
from accessnet_gui.core.files.exporting.export_data import ExportData
from accessnet_gui.core.presentation.phrases import listed


def write_export(
    export_data: ExportData, path: Path, chosen: formats.Format, stop: Stop = None
) -> str:
    """Returns what the user should know about the file, if anything.

    A failure or a stop leaves any old file whole.
    """
    content = (_encode_drawing if chosen.drawn else encode_plan)(export_data, chosen, stop)
    check_stop(stop)
    write_atomically(path, content)
    return (
        _font_caveat(export_data) if chosen.drawn else formats.caveat(export_data.project, chosen)
    )


def _font_caveat(export_data: ExportData) -> str:
    from accessnet_gui.views.exporting.print_style import without_font

    project = export_data.project
    names = [site.label for site in project.sites if site.id in export_data.plan.equipment]
    if missing := without_font("".join([project.name, project.currency, *names])):
        return (
            f"No font on this computer has {listed(missing)}, so some names show empty boxes. "
            "Install a font for their script, such as one of the Noto family, and export again."
        )
    return ""


def _encode_drawing(export_data: ExportData, chosen: formats.Format, stop: Stop) -> bytes:
    from accessnet_gui.views.exporting.map_picture import encode_png, encode_svg
    from accessnet_gui.views.exporting.report import encode_report

    encoders = {formats.REPORT: encode_report, formats.PNG: encode_png, formats.SVG: encode_svg}
    return encoders[chosen](export_data, stop)
