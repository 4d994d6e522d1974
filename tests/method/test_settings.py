import re

import pytest
import yaml

from csci.common.errors import InputError
from csci.settings.load import as_typed, defaults, load, merge, read, warn_of_empty_sections
from csci.settings.scope import narrow, pick, restore, vary
from csci.settings.template import template
from csci.study.stages import STAGES
from csci.study.variants import check_variants
from tests.running import ROOT


def test_the_config_file_shows_the_defaults_of_today():
    """If not: python -m csci.settings.template > config.yaml"""
    if read(ROOT / "config.yaml"):
        pytest.skip("config.yaml holds changes of your own")
    assert (ROOT / "config.yaml").read_text("utf-8") == template()


def test_each_default_can_be_taken_out_of_its_comment_alone(tmp_path):
    found = {}
    for entry in re.findall(r"^# \S.*\n(?:#  .*\n)*", template(), re.MULTILINE):
        (path := tmp_path / "config.yaml").write_text(re.sub(r"(?m)^# ", "", entry), "utf-8")
        found = merge(found, read(path))
    assert found == defaults()


def test_a_key_in_both_its_forms_is_not_dropped_in_silence(tmp_path, caplog):
    (path := tmp_path / "mine.yaml").write_text("score.floor: 0.1\nscore: {floor: 0.2}")
    assert load(read(path)).score.floor == 0.2 and "score.floor twice" in caplog.text


def test_an_empty_section_is_said_to_remove_nothing(caplog):
    warn_of_empty_sections([{"mandates": {}, "plain": {"columns": {}}}])
    assert [each.message.split()[1] for each in caplog.records] == ["mandates:"]


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"score": {"gama": 3}}, r"score\.gama is not a setting\. The nearest is score\.gamma\."),
        ({"cost_bp": 50}, r"nearest is portfolios\.cost_bp"),
        ({"score": {"gamma:3": None}}, "Put a space after the colon"),
        ({"score.bounds.lev": {"comfort": 30, "outer": 33}}, "0.33 for 33%"),
        ({"standards.own": {"name": "A", "rules": [{"denominator": "current_me", "debt": 33}]}}, "0.33 for"),
        ({"source": "FILES"}, "nearest is files"),
        ({"source": "wdrs"}, "source cannot be 'wdrs'.*nearest is wrds"),
        ({"score": {"gamma": "nan"}}, r"score\.gamma"),
        ({"accounts": {"lag_months": -1}}, r"accounts\.lag_months cannot be -1"),
        ({"start": "2020-13"}, "start cannot be '2020-13': write a month as 1999-01"),
        ({"start": "2020-01", "end": "2019-01"}, r"start \(2020-01\) is after end"),
        ({"score": {"bounds": {"lev": {"outer": 0.2}}}}, r"score\.bounds\.lev: comfort must be below outer"),
        ({"portfolios": 25}, "portfolios is a section"),
        (
            {"standards": {"own": {"name": "Own", "rules": [{"denominator": "total_assets", "det": 1}]}}},
            r"nearest is .*0\.debt",
        ),
        (
            {"standards": {"market": {"name": "Own", "rules": [{"denominator": "total_assets"}]}}},
            "another portfolio",
        ),
        (
            {"robustness": {"scores": {"own": {"score.gama": 1}}}},
            r"robustness\.scores\.own(.|\n)*score\.gamma",
        ),
        ({"specifications": {"grid": [{"setting": "end", "values": ["2010-01"]}]}}, "cannot vary end"),
        ({"simulation.firms": 100_000_000}, r"simulation\.firms.*200000"),
        (
            {"specifications.grid": [{"setting": "ratios.cap", "values": [*range(1, 145)]}] * 3},
            "2,985,984 comb",
        ),
        ({"portfolios.tilts": [*range(5000)]}, r"portfolios\.tilts: .* at most 200"),
    ],
)
def test_a_bad_setting_is_named(changes, message):
    with pytest.raises(InputError, match=message):
        check_variants(load(changes))


def test_a_password_is_refused_and_not_repeated():
    with pytest.raises(InputError, match="PGPASSWORD") as error:
        load({"wrds": {"password": "open sesame"}})
    assert "sesame" not in str(error.value)


def test_text_from_the_command_line_is_coerced():
    settings = load(
        {
            "score": {"gamma": {"lev": "3"}},
            "accounts": {"max_age_months": "null"},
            "portfolios": {"tilts": "3"},
        }
    )
    assert settings.score.gamma == {"lev": 3, "cash": 2, "rec": 2, "impure": 2}
    assert (settings.accounts.max_age_months, settings.portfolios.tilts) == (None, [3])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_codes_and_tickers_stay_as_typed(tmp_path, encoding):
    path = tmp_path / "config.yaml"
    path.write_text(
        "edgar: {tickers: [ON, NO]}\r\nsector: {lists: {paper: {sic: [0213]}}}  # é\r\n", encoding
    )
    settings = load(read(path))
    assert (settings.edgar.tickers, settings.sector.lists["paper"].sic) == (["ON", "NO"], ["0213"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("end: 2020-01\nend: 2021-01", "line 2: end is given twice"),
        ("a: [", "line"),
        ("words", "no settings"),
    ],
)
def test_a_broken_file_is_named(tmp_path, text, message):
    (tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(InputError, match=f"mine.yaml.*{message}"):
        read(tmp_path / "mine.yaml")


def test_a_stage_cannot_read_what_it_did_not_declare():
    settings = vary(
        narrow(load({"standards.sp": None}), ["standards", "portfolios.tilts"]), {"portfolios.tilts": [5]}
    )
    assert "sp" not in settings.standards and settings.portfolios.tilts == [5]
    with pytest.raises(AttributeError):
        _ = settings.portfolios.cost_bp


@pytest.mark.parametrize("stage", STAGES)
def test_each_stage_accepts_a_sample_after_the_default_one(stage):
    picked = pick(load({"start": "2025-01", "end": "2025-12"}), STAGES[stage].settings)
    assert pick(restore(picked), STAGES[stage].settings) == picked


def test_settings_survive_being_written_and_read():
    assert load(yaml.safe_load(yaml.safe_dump(load().model_dump(mode="json")))) == load()


@pytest.mark.parametrize(
    "text",
    [
        "a0: &a0 [1, 2]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(30)),
        "score: &itself {gamma: *itself}",
        "score: " + "[" * 50 + "]" * 50,
        "# padding\n" * 200_000,
    ],
    ids=["aliases", "a loop", "depth", "size"],
)
def test_a_settings_file_past_the_limits_is_refused(tmp_path, text):
    (path := tmp_path / "mine.yaml").write_text(text)
    with pytest.raises(InputError, match=r"mine.yaml .* limits? for settings"):
        read(path)


def test_a_few_aliases_are_read(tmp_path):
    (path := tmp_path / "mine.yaml").write_text("score.bounds: {lev: &same {outer: 0.4}, cash: *same}")
    assert load(read(path)).score.bounds["cash"].outer == 0.4


def test_the_command_line_is_taken_as_typed():
    typed = ["data_dir=2024_06", "results_dir=a #2: b", "data_description=[2026] 1.10", "score={gamma: 3}"]
    settings = load(as_typed([*typed, "periods=[1999-2004]", "cache_dir='1e3'"]))
    assert (settings.data_dir, settings.results_dir, settings.cache_dir) == ("2024_06", "a #2: b", "1e3")
    assert (settings.data_description, settings.periods) == ("[2026] 1.10", ["1999-2004"])
    assert settings.score.gamma["lev"] == 3
