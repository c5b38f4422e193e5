import re

import pytest

from bycatch.errors import UsageError
from bycatch.settings import Settings
from bycatch.settings_file import read_settings
from bycatch.workspace import PACKAGE, Workspace
from small import ask, small
from support import write_files

LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}, *a{n}]\n" for n in range(40))


def read(folder, content, name="bycatch.yml"):
    return read_settings(Workspace(write_files(folder, {name: content})))


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            "method: ratio\npoolng: annual",
            "line 2: poolng: no such setting. Did you mean 'pooling'?",
        ),
        (
            "fisheries:\n  gillnet:\n    min_shark_shar: 0",
            "line 3: .*Did you mean 'min_shark_share'",
        ),
        ("method: delta-lognormal", "line 1: method: .*Did you mean 'delta_lognormal'"),
        ("columns: {logbok: {trip_id: X}}", "no such feed. Did you mean 'logbook'"),
        ("columns: {logbook: {tripid: X}}", "no such column. Did you mean 'trip_id'"),
        ("feeds: {logbook: {encoding: klingon}}", "should name a text encoding"),
        ("max_rejected_share: 5", "less than or equal to 1"),
        ("max_rejected_share: 1/0", "should be a number or a fraction"),
        ("max_rejected_share: 1e999999999", "should be a number or a fraction"),
        ("back_calculate_from: yes", "valid integer"),
        ("reference_years: [2019, 2006]", "the first and the last year"),
        ("memory_limit: lots", "should be a size"),
        ("method: ratio\nmethod: ratio", "line 2: 'method' is set twice"),
        ("species: [a\nmethod: x", "line 2: not valid YAML"),
        ("- ratio", "should be a list of `key: value` lines"),
        ("#" * 300_000, "over the limit of 256,000 bytes"),
        (LAUGHS, "over the limit of 50,000 values"),
    ],
    ids=lambda text: text[:25],
)
def test_bad_settings_are_explained(tmp_path, content, message):
    with pytest.raises(UsageError, match=message):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("species: [great_hamerhead]", "Did you mean 'great_hammerhead'"),
        ("fisheries: {gilnet: {min_shark_share: 0}}", "Did you mean 'gillnet'"),
    ],
)
def test_a_mistyped_name_is_not_estimated_as_zero(tmp_path, content, message):
    with pytest.raises(UsageError, match=message):
        ask(small(tmp_path, {"bycatch.yml": content}), "select 1")


def test_a_misnamed_file_is_not_passed_over(tmp_path):
    with pytest.raises(UsageError, match="Rename it"):
        read(tmp_path, "method: ratio", name="bycatch.yaml")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_settings_as_people_write_them(tmp_path, encoding):
    text = (
        "# Zoë\r\nspecies: 3523\r\nmax_rejected_share: 1e-3\r\nfisheries:\r\n  gillnet:\r\n"
        "columns:\r\n"
    )
    settings = read(tmp_path, text.encode(encoding))
    assert (settings.species, settings.max_rejected_share) == (["3523"], 0.001)
    assert settings.fisheries["gillnet"].max_sets_per_day == 24


def test_the_template_sets_nothing_and_is_valid_when_uncommented(tmp_path):
    template = (PACKAGE / "settings" / "template.yml").read_text("utf-8")
    assert read(tmp_path, template) == Settings()
    uncommented = re.sub(r"(?m)^# (?=[a-z_3]+:| )", "", template)
    assert read(tmp_path, uncommented).model_fields_set == set(Settings.model_fields)
