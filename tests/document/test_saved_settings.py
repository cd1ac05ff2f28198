import pytest

from accessnet_gui.core import Settings
from accessnet_gui.document.preferences import preferences
from accessnet_gui.document.saved_settings import recall_settings, remember_settings


@pytest.mark.parametrize(
    "settings", [Settings(seed=3), Settings(time_limit=60), Settings(gap=0.0001)]
)
def test_whether_the_limit_or_the_gap_was_set_is_remembered(settings):
    remember_settings(settings)
    assert recall_settings() == settings
    assert recall_settings().is_time_limit_set == settings.is_time_limit_set
    assert recall_settings().is_gap_set == settings.is_gap_set


@pytest.mark.parametrize(("gap", "is_set"), [(0.0001, False), (0.01, True)])
def test_an_earlier_releases_gap_counts_as_set_only_if_it_was_changed(gap, is_set):
    saved = f'{{"time_limit":60.0,"gap":{gap},"is_time_limit_set":false}}'
    preferences().setValue("solving/settings", saved)
    assert (recall_settings().gap, recall_settings().may_end_early) == (gap, not is_set)


@pytest.mark.parametrize(("limit", "is_set"), [(60.0, False), (12.0, True)])
def test_the_first_releases_limit_counts_as_set_only_if_it_was_changed(limit, is_set):
    saved = f'{{"time_limit":{limit},"gap":0.0001,"seed":5,"beta":10}}'
    preferences().setValue("solving/settings", saved)
    assert recall_settings() == Settings(time_limit=limit, seed=5)
    assert recall_settings().is_time_limit_set == is_set


@pytest.mark.parametrize("saved", ["[1]", "{", '{"time_limit":-1}', '{"seed":"x"}'])
def test_damaged_settings_give_the_defaults(saved):
    preferences().setValue("solving/settings", saved)
    assert recall_settings() == Settings()
