import pytest

from accessnet_gui.core.files.json_text import parse_object
from accessnet_gui.core.model.errors import InputError


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        (b"", "is empty"),
        (b'{"a": 1', "cut short"),
        (b'{"a": [1,\n]}', "remove the comma"),
        (b'// mine\n{"a": 1}', "remove the comment"),
        (b'```json\n{"a": 1}\n```', "remove the lines of ```"),
    ],
)
def test_the_slips_of_a_hand_edit_are_named(text, advice):
    with pytest.raises(InputError, match=advice):
        parse_object(text)
