from defusedxml import ElementTree

from accessnet_gui.views.exporting.map_picture import encode_svg
from tests.export_samples import named


def test_a_right_to_left_name_is_one_piece_of_text_with_its_brackets(qapp):
    arabic, hebrew, latin = "مدرسة النور (1) <ب>", "בית ספר [ישן] & 12", "Site (مدرسة)"
    drawing = ElementTree.fromstring(encode_svg(named(arabic, hebrew, latin)))
    texts = {text.text for text in drawing.iterfind(".//{*}text")}
    assert {f"\u202b{arabic}\u202c", f"\u202b{hebrew}\u202c", latin} <= texts
