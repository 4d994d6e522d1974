"""The article and its exhibits, from the shared run's numbers."""

import re
import shutil
import subprocess
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.text import Text

from csci.common import store
from csci.common.notes import Notes
from csci.common.numbers import Numbers
from csci.exhibits import alphabets, latex, words
from csci.exhibits.catalogue import EXHIBITS
from csci.exhibits.figures.build import draw, save_figure
from csci.exhibits.table import build_table, sections
from csci.report import manuscript, summary, tex
from csci.report.facts import Facts, passages_of
from csci.settings.load import load
from csci.settings.scope import held, pick, restore, vary
from tests.running import ROOT, require

pytestmark = pytest.mark.xdist_group("checkout")
ARABIC = "مؤشر الشريعة 21"
MAIN = (ROOT / "paper/main.tex").read_text("utf-8")


@pytest.fixture
def say(results):
    notes = store.read_notes(results / "numbers.parquet")
    return Facts(Numbers.from_long(store.read(results / "numbers.parquet"), notes), restore(notes.settings))


def table(name, say):
    return latex.render(
        build_table(name, say.numbers, say.settings), EXHIBITS[name], say.numbers, say.settings
    )


def folder_of(say, results, folder):
    """The LaTeX folder, with the tables made again and the run's own figures."""
    files = [(results if each.figure else folder) / each.files[0] for each in EXHIBITS.values()]
    for each in EXHIBITS.values():
        if not each.figure:
            store.write_text(table(each.name, say), folder / each.files[0])
    manuscript.write_folder(say, (ROOT / "paper").glob("*.tex"), files, folder / "latex")
    return folder / "latex"


def pages(pdf):
    if not shutil.which("pdftotext"):
        pytest.skip("pdftotext is not installed")
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf, capture_output=True, check=True).stdout.decode()
    return [" ".join(page.split()) for page in text.split("\f")]


def test_the_originals_keep_their_numbers_and_ours_have_letters():
    labels = [each.label for each in EXHIBITS.values()]
    numbered = {f"Table {n}" for n in range(1, 12)} | {f"Figure {n}" for n in range(1, 9)}
    assert len(set(labels)) == len(labels) and numbered <= set(labels)
    assert all(re.fullmatch(r"(Table|Figure) [A-Z]\d+", label) for label in set(labels) - numbered)
    assert EXHIBITS["performance"].label == "Table 10"
    placed = re.findall(r"\\Exhibit\{(\w+)\}", MAIN)
    assert sorted(placed) == sorted(name for name, each in EXHIBITS.items() if each.original)


def test_the_article_compiles_cleanly_in_one_pass(results):
    require(tex.installed_engines(), "TeX")
    log = (results / "logs/compile_paper.log").read_text("utf-8")
    assert "Output written on main.pdf" in log
    assert not re.findall(r"Overfull.*|.*undefined.*|.*multiply.*|Missing character.*|pdfTeX warning.*", log)


def test_the_article_has_each_exhibit_by_its_text_and_no_raw_key(results):
    require(tex.installed_engines(), "TeX")
    text = pages((results / "paper.pdf").read_bytes())
    assert 13 <= next(n for n, page in enumerate(text, 1) if "Appendix A. " in page) <= 16
    assert all("Simulated data" in page for page in text if page)
    for each in (each for each in EXHIBITS.values() if each.original):
        shown = next(n for n, page in enumerate(text) if f"{each.label}. {each.title[:3]}" in page)
        cited = rf"{each.label}\b(?!\. {each.title[:3]})"
        assert any(re.search(cited, page) for page in text[max(shown - 1, 0) : shown + 2]), each.label
    whole = " ".join(text)
    assert "Made up <i>here</i> & “nowhere” else." in whole
    assert not re.findall(
        r"\b[a-z]+_[a-z]\w+|\b(?:ratios|score|sector|portfolios)\.[a-z]\w+|\bnull\b|\?\?", whole
    )


def test_the_text_holds_no_number_of_its_own():
    text = MAIN.partition(r"\begin{document}")[2]
    layout_and_years = r"\$.*?\$|\\\[\n.*?\\\]|\d{4}\)|[\d.]+(?:pt|em|\\linewidth)|\\Finding\{\d\}"
    assert not re.findall(r"\d", re.sub(layout_and_years, "", text, flags=re.DOTALL))


def test_published_figures_stand_by_ours(say):
    assert rf"{say('distribution/mean/all')} & \published{{0.36}}" in table("distribution", say)
    assert re.search(r"^Market & .*\n.*\\published\{22\.5\\%\}", table("performance", say), re.MULTILINE)
    assert "(published: 40)" in say.tell("event")
    say.numbers.notes.settings["event.month"] = "2019-03"
    assert "published" not in say.tell("event") and r"\published{40}" not in table("event_groups", say)


def test_another_market_has_its_own_terms(say):
    say.numbers.notes.terms = {"us": False, "currency": "MYR", "factors": ["mktrf"]}
    say.numbers.notes.notices.clear()
    say = replace(say, settings=say.settings.model_copy(update={"source": "plain"}))
    exhibits = [
        each for each in EXHIBITS.values() if each.original or each.name in ("loadings", "equilibrium")
    ]
    texts = [*manuscript.sentences(say).values()]
    for each in exhibits:
        if each.figure:
            texts.append(words.caption(each, say.numbers))
            texts += [text.get_text() for text in draw(each.name, say.numbers, say.settings).findobj(Text)]
        else:
            texts.append(table(each.name, say).partition(r"\begin{table}")[2])
    assert not re.findall(r"(?i)published|\$bn|of \\?\$1|CRSP|Compustat|six-factor|SMB", " ".join(texts))
    assert "MYR" in table("sample", say) and "CAPM" in table("performance", say)
    assert "Scorecard" not in [each.name for each in sections(say.numbers)] and "another market" in table(
        "scorecard", say
    )


def test_a_reproduction_leads_with_its_score_and_the_nearest_case(say):
    say.numbers["standing"].loc["sample", "can_judge"] = 1
    say.numbers["audit"].loc["same_month", ["nearest", "within"]] = 1, 170
    told = manuscript.sentences(say)
    assert summary.standing(say).name == "Reproduction" and "Of the 257 published figures" in told["standing"]
    assert "same-month weights: 170 are then within tolerance" in told["audit_headline"]


def test_a_sample_with_no_standing_gets_measurements_and_no_outcome(say):
    shown = manuscript.macros(say) + table("findings", say)
    assert "The best threshold misclassifies" in shown and "Not judged" in shown
    assert not re.findall(r"Supported|Contradicted|Inconclusive|Holds in part|Replicates|We detect", shown)


def test_the_abstract_is_prose_and_the_audit_leads_with_the_weights(say):
    say.numbers.notes.settings["source"] = "files"
    say.numbers["standing"].loc["sample", "another_sample"] = 1
    told = {name: str(text) for name, text in manuscript.sentences(say).items()}
    assert "firm-months of US stocks" in told["scope"] and told["outcomes"].startswith(
        "A threshold on the score"
    )
    assert not re.findall(r"Another sample|needs [−\d]|(\d[\d.]*) to \1\b", " ".join(told.values()))
    alpha = "audit_figures/performance/market/alpha"
    assert say(f"{alpha}/same_month", ".1%") in told["audit_headline"]
    say.numbers["audit_figures"].loc["performance/market/alpha", "all"] = 0.172
    assert "17.2%" not in say.tell("audit_headline") and "17.2%" in say.tell("all_switches")


@pytest.mark.parametrize(
    ("source", "described", "named"),
    [
        ("wrds", None, "CRSP's"),
        ("edgar", None, "the SEC"),
        ("files", "From Acme", "From Acme."),
        ("files", None, "not stated"),
    ],
)
def test_the_article_names_its_vendors_or_says_that_it_cannot(say, source, described, named):
    say.numbers.notes.settings |= {"source": source, "data_description": described}
    say = replace(say, settings=restore(say.numbers.notes.settings), advises=False)
    assert named in say.tell("description") and "data_description" not in say.tell("description")


def test_every_work_that_is_cited_is_listed_and_the_reverse(say):
    text = " ".join(f"{MAIN} {say.tell('timing')}".split())
    listed = re.findall(
        r"\\Reference (\S+), .*?\((\d{4})\)", (ROOT / "paper/references.tex").read_text("utf-8"), re.DOTALL
    )
    for author, year in listed:
        assert re.search(rf"{re.escape(author)}[^()]{{0,40}}\(?{year}\)", text), author
    assert set(re.findall(r"(\d{4})\)", text)) == {year for _, year in listed}


def test_a_sample_that_misses_the_event_says_so_once(say, results, tmp_path):
    require(engines := tex.installed_engines(), "TeX")
    for name in ("event", "event_histogram", "event_returns"):
        del say.numbers.exhibits[name]
        say.numbers.notes.gaps[name] = "The sample ends too soon."
    text = " ".join(pages(tex.compile_folder(folder_of(say, results, tmp_path), engines, Notes())))
    assert "are empty. The sample ends too soon." in text and "As a placebo" not in text


def test_tables_name_their_rows_in_words(say):
    say.numbers["funnel"].loc["accounts: curcd is not USD"] = 10, 1, 9
    assert "Not in US dollars" in table("funnel", say)
    assert not re.findall(r"gvkey|permno|indfmt|Gamma 1", table("funnel", say) + table("robustness", say))
    assert "SIC code" in table("industry_weights", say)
    say.numbers["industry_weights"].rename(index=lambda name: name.partition(" (")[0], inplace=True)
    assert "SIC code" not in table("industry_weights", say)


def test_wealth_has_a_tick_below_its_deepest_loss(say):
    wealth = say.numbers["wealth"]
    wealth[:] = np.linspace(0.85, 2, len(wealth))[:, None]
    assert draw("cumulative_wealth", say.numbers, say.settings).axes[0].get_yticks().min() == pytest.approx(
        0.8
    )


def test_figures_embed_no_type_3_font(results):
    pdf = (results / "figures/frontier.pdf").read_bytes()
    assert b"/FontFile2" in pdf and b"/Type3" not in pdf


def test_the_sentences_follow_the_numbers(say):
    say.numbers["fama_macbeth"].loc["csci_t"] = [0.1, -4.2, 1.9, 0]
    assert say.tell("pricing").endswith("it is significantly negative in one of the four.")
    say.numbers["fama_macbeth"].loc["csci_t"] = 1.9
    assert say.tell("pricing").endswith("None of the four is significant at the 5% level.")
    for tightest, words_for_it in [
        (0.2, "they carry more"),
        (0.05, "They do so here too"),
        (0.1, "stays at 0.100"),
    ]:
        say.numbers["characteristics"].loc[[say.loosest, say.tightest], "lev"] = 0.1, tightest
        assert words_for_it in say.tell("leverage")
    for binary, words_for_it in [(0, "no threshold reclassifies"), (9, "every threshold reclassifies")]:
        say.numbers["reclassification"].loc["binary", "changes_per_year"] = binary
        assert words_for_it in say.tell("reclassified")
    for real, side in [(-2, "below"), (say.value("placebo/gap/p50"), "inside"), (2, "above")]:
        say.numbers["placebo"].loc["gap", "real"] = real
        assert f"lies {side} the central 90%" in say.tell("placebo")
    pairs = say.numbers["sharpe_differences"]
    pairs[["low", "high", "joint_low", "joint_high"]] = [0.1, 0.2, -0.1, 0.4]
    assert "differ in none of" in say.tell("precision")
    pairs.loc[pairs.index[0], "joint_high"] = -0.05
    assert "differ in 1 of" in say.tell("precision")


@pytest.mark.parametrize("lost", ["absent", "unknown"])
def test_no_sentence_is_written_around_a_missing_number(say, lost):
    for name, stored in say.numbers.exhibits.items():
        say.numbers.exhibits[name] = stored * np.nan
    if lost == "absent":
        say.numbers.exhibits.clear()
    told = [
        each
        for name in ("Scores", "Standards", "Portfolios", "Event", "Pricing")
        for each in passages_of(name)
    ]
    assert len(told) > 15
    for passage in [*told, "robustness", "specifications"]:
        expected = "" if passage == "official" else "This cannot be measured here"  # That one needs a list.
        assert say.tell(passage).partition(".")[0] == expected, passage


def test_a_passage_stops_before_the_sentence_that_it_cannot_finish(say):
    say.numbers["distribution"].loc["share_top", "all"] = np.nan
    first, reason = say.sentences("scores")
    assert first.startswith("The mean score is") and reason.startswith("The rest of this cannot be measured")


def test_every_setting_and_value_has_words(say):
    settings = load({"rulebook": "providers"})
    for key, value in pick(settings, held(settings)).items():
        if key not in manuscript.UNSTATED and not key.startswith(
            (*manuscript.UNSTATED_SECTIONS, *manuscript.TABULATED)
        ):
            assert not re.search(r"_|[a-z]\.[a-z]|null|None|[{\[]", words.change(key, value)), key
    say.numbers.notes.settings |= {"ratios.cash_items": ["che"], "sector.prohibit": ["ticker:STZ"]}
    stated = manuscript.sentences(say)["departures"].striptags()
    assert (
        "cash (cash); " in stated and "firms forced out (1)" in stated and "the standards (Table 1)" in stated
    )


def test_the_standards_table_shows_the_providers_terms():
    numbers = Numbers(Notes(settings={"rulebook": "providers"}))
    shown = table("standards", Facts(numbers, load({"rulebook": "providers"})))
    assert r"33.33\% (in 30\%)" in shown and "Rulebook: providers" in shown
    assert re.search(r"For MSCI and MSCI M-Series: [^.]*operating leases", shown)
    assert "For " not in table("standards", Facts(Numbers(), load()))


def test_the_article_gives_a_notices_fact_and_not_its_advice(say, tmp_path):
    source = Notes()
    source.notice("No file gives a rate. Set by law, it is 0.", "Give one, such as 0.03.")
    store.write(say.numbers.long(["span"]), tmp_path / "stored.parquet", source)
    say.numbers.notes.inherit(store.read_notes(tmp_path / "stored.parquet"))
    assert (
        say.numbers.notes.notices[-1] == "No file gives a rate. Set by law, it is 0. Give one, such as 0.03."
    )
    macros = manuscript.macros(say)
    assert r"\item No file gives a rate. Set by law, it is 0.}" in macros
    assert "Give one" not in macros and "With later data" not in macros


def test_users_text_stays_text():
    assert alphabets.escape("R&D_1 50% \\x{} ığ ḥ\t") == r"R\&D\_1 50\% \textbackslash{}x\{\} ığ h "
    assert alphabets.escape("中文 list", {"中文": "own"}) == "own list"
    assert alphabets.escape("a 中文 b") == r"a {[}\ldots{}{]} b"
    assert alphabets.escape(ARABIC, {ARABIC: "sp"}) == r"\anyscript{\rtl{مؤشر الشريعة \ltr{21}}}{sp}"


@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
def test_an_arabic_name_is_typeset_or_gives_way_to_its_key(say, results, tmp_path, engine):
    if engine not in tex.installed_engines():
        pytest.skip(f"{engine} is not installed")
    say = replace(say, settings=vary(say.settings, {"standards.sp.label": ARABIC}))
    notes = Notes()
    text = " ".join(pages(tex.compile_folder(folder_of(say, results, tmp_path), [engine], notes)))
    fell_back = engine == "pdflatex"
    assert (
        ("shown by its key: sp." in text)
        == ("sp, from September" in text)
        == bool(notes.notices)
        == fell_back
    )
    assert bool(re.search("[\u0600-\u06ff]", text)) != fell_back


def test_a_figure_draws_an_arabic_name_and_the_key_of_one_that_it_cannot(say):
    def texts(label):
        figure = draw("frontier", say.numbers, vary(say.settings, {"benchmark.label": label}))
        return [text.get_text() for text in figure.findobj(Text)]

    assert ARABIC in texts(ARABIC)
    assert "binary" in (drawn := texts("中文")) and "its key: binary" in " ".join(" ".join(drawn).split())


def test_the_same_numbers_give_the_same_bytes(say, results, tmp_path):
    save_figure("frontier", say.numbers, say.settings, tmp_path / "f.pdf", tmp_path / "f.png")
    for kind in ("pdf", "png"):
        assert (tmp_path / f"f.{kind}").read_bytes() == (results / f"figures/frontier.{kind}").read_bytes()
    require(engines := tex.installed_engines(), "TeX")
    assert tex.compile_folder(results / "latex", engines, Notes()) == (results / "paper.pdf").read_bytes()
