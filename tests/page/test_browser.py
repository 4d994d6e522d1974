import re

import pandas as pd
import pytest

from csci.exhibits import words
from csci.exhibits.catalogue import EXHIBITS
from csci.report import summary
from csci.report.facts import Facts
from csci.settings.scope import restore
from tests.running import SMALL

pytestmark = pytest.mark.xdist_group("checkout")
DESKTOP, PHONE = (1280, 800), (390, 844)
A4 = (688, 1000)  # within the page's margins


def in_view(page, selector):
    boxes = [each.bounding_box() for each in page.locator(selector).all()]
    height = page.viewport_size["height"]
    return boxes and all(box and box["y"] >= -1 and box["y"] + box["height"] <= height + 1 for box in boxes)


def shown(page, measure):
    return page.locator(f"#measure-{measure} b").inner_text()


def weights(page):
    rows = [row.split("\t") for row in page.locator(".industries tbody tr").all_inner_texts()]
    return {row[0].strip(): row[-2].strip() for row in rows}


@pytest.mark.parametrize("size", [DESKTOP, PHONE], ids=["desktop", "phone"])
def test_the_first_screen_and_the_contents(visit, stored, size):
    page, say = visit(size=size), Facts(stored, restore(stored.notes.settings))
    for part in (".verdict", ".verdict .mark", ".findings .outcome", ".findings .deciding", "#picture"):
        assert in_view(page, part), part
    assert page.locator(".verdict").inner_text().startswith("No verdict.")
    for item, finding in zip(page.locator(".findings li").all(), summary.findings(say), strict=True):
        test = finding.deciding
        interval = [words.number(end, test.style) for end in (test.value, test.low, test.high)]
        for part in (finding.status, finding.reason, test.bound, *interval):
            assert part in item.inner_text()
    tests = sum(len(finding.tests) for finding in summary.findings(say))
    assert page.locator(".findings .test:visible").count() == (tests if size == DESKTOP else 4)
    assert page.evaluate("document.documentElement.scrollWidth") <= size[0]
    assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")

    targets = set(page.locator("[href^='#']").evaluate_all("links => links.map(a => a.hash.slice(1))"))
    assert targets <= set(page.locator("[id]").evaluate_all("all => all.map(each => each.id)"))
    page.locator("nav").get_by_text("Pricing", exact=True).click()
    page.locator("nav [aria-current]", has_text="Pricing").wait_for()
    assert in_view(page, "nav") and in_view(page, "#Pricing h2")


def test_the_threshold_moves_by_keyboard_among_the_pipelines_figures(visit, stored):
    page = visit()
    slider, dot = page.get_by_role("slider"), page.locator("#measure-sharpe .dot")

    def agrees_with(key):
        assert shown(page, "stocks") == f"{stored.value('characteristics', key, 'stocks'):,.0f}"
        assert shown(page, "sharpe") == words.number(stored.value("performance", key, "sharpe"), ".3f")
        assert shown(page, "alpha") == words.number(stored.value("performance", key, "alpha"), ".1%")

    agrees_with("threshold_0.90")
    slider.focus()
    before = dot.bounding_box()["x"]
    for _ in range(10):
        page.keyboard.press("ArrowLeft")
    agrees_with("threshold_0.80")
    assert page.locator("#chosen").inner_text() == "0.80" and dot.bounding_box()["x"] < before
    assert shown(page, "stocks") in slider.get_attribute("aria-valuetext")
    expected = stored["threshold_industries"].loc["threshold_0.80"]
    assert weights(page) == {
        **{name: words.number(weight, ".1%") for name, weight in expected.items()},
        "All others": f"{1 - expected.sum():.1%}",
    }
    page.keyboard.press("Home")
    agrees_with("market")

    page.keyboard.press("End")  # Hardly any of this market's firms scores 1.
    assert "Fewer than 5 firms" in page.locator("#remark").inner_text()
    assert {shown(page, "sharpe"), *weights(page).values()} == {words.UNKNOWN} and not dot.is_visible()


def test_without_the_script_a_table_stands_in_and_print_unfolds_all(visit, stored):
    page = visit(size=A4, java_script_enabled=False)
    assert not page.locator("#threshold").is_visible()
    sharpe = words.number(stored.value("performance", "threshold_0.50", "sharpe"), ".3f")
    assert sharpe in page.locator(".unscripted tr", has_text=re.compile(r"^0\.50")).inner_text()
    assert shown(page, "sharpe") == words.number(
        stored.value("performance", "threshold_0.90", "sharpe"), ".3f"
    )

    long, short = page.locator("#exhibit-scorecard table"), page.locator("#exhibit-performance table")
    assert short.is_visible() and not long.is_visible()
    page.emulate_media(media="print")
    assert not page.locator("nav").is_visible()
    assert page.locator("#exhibit-scorecard").bounding_box()["height"] > 10 * long.locator("tr").count()
    assert page.evaluate("document.documentElement.scrollWidth") <= A4[0]


def test_every_exhibit_is_there_with_its_data_and_users_text_stays_text(visit):
    page = visit()
    assert page.locator("article").count() == page.locator("article a[download]").count() == len(EXHIBITS)
    assert "[22.5%]" in page.locator("#exhibit-performance").inner_text()
    assert SMALL["standards"]["own"]["name"] in page.locator("#exhibit-mapping").text_content()
    assert "simulation.firms" in page.locator("#Provenance").text_content()
    assert page.locator("#description").inner_text() == SMALL["data_description"]
    assert "Rulebook: the paper's" in page.locator("header").inner_text()
    page.locator("#exhibit-scorecard summary").press("Enter")
    assert page.locator("#exhibit-scorecard table").is_visible()

    saved = {}
    for name in ("performance", "standards", "threshold_path", "audit_switches"):
        with page.expect_download() as download:
            page.locator(f"a[download='{name}.csv']").click()
        saved[name] = pd.read_csv(download.value.path())
        assert saved[name]["note"].str.startswith("Simulated").all()
    assert saved["performance"].set_index(["row", "column"]).at[("market", "sharpe"), "published"] == 1.223
    assert saved["standards"]["Standard"].iloc[-1].startswith("'=R&D")
    assert saved["audit_switches"]["row"].nunique() == 4
    assert page.locator("#exhibit-scorecard summary").inner_text() == "Show all 257 rows"
    assert set(saved["threshold_path"]["exhibit"]) == {"threshold_path", "threshold_industries"}


def test_warnings_show_and_a_sample_with_no_path_still_has_a_picture(visit, rewrite, stored):
    del stored.exhibits["threshold_path"]
    stored.notes.gaps["threshold_path"] = "Too few firms."
    stored.notes.notices.append("Survivorship: no firm leaves up to 2020. So returns are biased.")
    stored.notes.notices.append("A <b>notice</b>. Set `end`.")
    page = visit(rewrite(stored), PHONE)
    assert in_view(page, "#picture img") and in_view(page, "nav .alert")
    assert page.locator(".verdict").inner_text().endswith("Survivorship: no firm leaves up to 2020.")
    assert "A <b>notice</b>." in page.locator("#Warnings").inner_text()
    assert page.locator("#Warnings code").all_inner_texts() == ["end"]
    assert "Too few firms." in page.locator("#Threshold").inner_text()


def test_another_markets_page_says_nothing_of_the_papers_data(visit, rewrite, stored):
    stored.notes.settings["source"] = "plain"
    stored.notes.terms = {"us": False, "currency": "MYR", "factors": ["mktrf"], "own_market": True}
    stored["threshold_industries"].columns = [
        f"</script>'{n}" for n in range(stored["threshold_industries"].shape[1])
    ]
    page = visit(rewrite(stored))
    own = " ".join(page.locator("nav, header, main > p, #Threshold").all_text_contents())
    assert not re.findall(r"CRSP|[Pp]ublished|dollar|\$|six-factor", own) and "CAPM" in own
    assert not page.locator(".published").count() and "</script>'0" in weights(page)
