import pytest

from bathtub.model.errors import BathtubError
from bathtub.model.settings.root import load_settings

PLANT = '[sources.Plant]\nkind = "manwinwin"\nurl = "sqlite:///plant.db"\n'


@pytest.fixture
def load(tmp_path):
    def load(text, encoding="utf-8"):
        (tmp_path / "bathtub.toml").write_text(text, encoding=encoding)
        return load_settings(tmp_path / "bathtub.toml")

    return load


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (PLANT + 'timzone = "UTC"', "sources.Plant: unknown key 'timzone'. Did you mean 'timezone'?"),
        (PLANT + "[shedule]", "unknown key 'shedule'. Did you mean 'schedule'?"),
        (PLANT + 'timezone = "Europe/Lisboa"', "Did you mean 'Europe/Lisbon'"),
        ('[sources.a]\nkind = "manwin"', "Did you mean 'manwinwin'?"),
        ('[sources.a]\nurl = "x"', "it needs a kind"),
        (PLANT + "[analysis]\nmerge_window_hours = -1", "analysis.merge_window_hours"),
        ('[sources.a]\nserver = "(local)\\sqlexpress"', "single quotes"),
    ],
)
def test_a_mistake_is_named_with_the_way_out(load, text, message):
    with pytest.raises(BathtubError) as error:
        load(text)
    assert message in str(error.value)


def test_an_error_never_repeats_a_password(load):
    with pytest.raises(BathtubError) as error:
        load(PLANT + 'pasword = "hunter2"')
    assert "hunter2" not in str(error.value)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_settings_saved_by_windows_are_read(load, encoding):
    assert list(load(PLANT, encoding).sources) == ["Plant"]


def test_relative_paths_start_at_the_settings_file(load, tmp_path):
    settings = load(PLANT + '[sources.mine]\nkind = "file"\npath = "orders.csv"')

    assert settings.source("mine").path == (tmp_path / "orders.csv",)
    assert str(tmp_path / "results.db") in settings.results.sqlalchemy_url().database


def test_any_value_can_come_from_the_environment(load, monkeypatch):
    monkeypatch.setenv("BATHTUB_SOURCES__PLANT__CORRECTIVE", '["CM", "EM"]')
    monkeypatch.setenv("BATHTUB_SOURCES__PLANT__RENEWALS", "OH")
    monkeypatch.setenv("BATHTUB_ANALYSIS__MERGE_WINDOW_HOURS", "2.5")
    settings = load(PLANT)

    assert (settings.source("Plant").corrective, settings.source("Plant").renewals) == (("CM", "EM"), ("OH",))
    assert settings.analysis.merge_window_hours == 2.5


def test_a_missing_file_says_how_to_make_one(bathtub):
    outcome = bathtub("run")
    assert outcome.status == 2
    assert "bathtub init" in outcome.err
