"""The page of a sweep, in a real browser. The tests that need one are skipped where there is no Chromium."""

import re
import shutil
from pathlib import Path

import pytest
import yaml
from scipy import stats
from support import RIOCIGUAT, SIMON, SPECS, example, solve, totals

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
GRID = ["--vary", "p0=0.05,0.2,0.4", "--vary", "p1=0.25,0.4,0.6"]
HOSTILE = "</script><img src=x onerror=alert(1)> & \"'{{ 7 * 7 }}"


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("There is no Chromium on the PATH.")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)


@pytest.fixture
def opened(browser, cli):
    """Run a sweep and open its page, which must raise no error, and ask for nothing but itself."""
    contexts, faults = [], []

    def sweep(*arguments, **options):
        assert cli("sweep", *arguments, "--no-plots", "--out", ".", "--jobs", 1).code < 2
        contexts.append(browser.new_context(**options))
        page, address = contexts[-1].new_page(), Path("sweep.html").resolve().as_uri()
        page.set_default_timeout(10_000)
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: faults.append(message.text))
        page.on("request", lambda request: request.url == address or faults.append(request.url))
        page.goto(address)
        return page

    yield sweep
    for context in contexts:
        context.close()
    assert faults == []


def shown(page, selector="section"):
    return " ".join(page.locator(f"{selector}:visible").inner_text().split())


def test_the_keyboard_moves_between_simon_s_designs(opened):
    """Simon (1989), table 1: 3/17, 10/37 for 20% against 40%, and 7/18, 22/46 for 40% against 60%."""
    page = opened(SIMON, *GRID)
    assert "3 or fewer of 17 respond Stop for futility" in shown(page)
    assert "at least 11 of 37 respond Promising" in shown(page)
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    assert page.get_by_label("Reference response rate").get_attribute("aria-valuetext") == "40%"
    assert shown(page, "#headline") == "These values do not fit together"
    assert "p1" in shown(page) and not page.locator("#specs").is_visible()
    page.keyboard.press("Tab")
    page.keyboard.press("End")
    assert shown(page, "#headline") == "At most 46 patients"
    assert "7 or fewer of 18" in shown(page) and "at least 23 of 46" in shown(page)
    assert f"{100 * stats.binom.cdf(7, 18, 0.4):.1f}%" in shown(page)
    assert page.locator("#sizes figure:visible .chosen text").all_text_contents() == ["46", "46"]
    assert shown(page, "tr.chosen").startswith("40% 60% 46 ≤7/18 ≥23/46")


def test_the_spec_that_is_copied_gives_the_design_that_is_shown(opened):
    page = opened(
        SIMON, "--vary", "search.objective=en_h0,n_max", permissions=["clipboard-read", "clipboard-write"]
    )
    page.get_by_label("What is minimised").select_option(label="n_max")
    page.get_by_role("button", name="Copy").click()
    page.get_by_text("Copied").wait_for()
    copied = page.evaluate("navigator.clipboard.readText()")
    assert (totals(solve(yaml.safe_load(copied))), shown(page, "#headline")) == (
        [19, 36],
        "At most 36 patients",
    )


def test_the_curve_passes_through_the_binomial_tail(opened):
    page = opened(SPECS / "lung-single-stage.yaml", "--hold", "--vary", "p1=0.4,0.5")
    points = re.findall(r"([\d.]+) ([\d.]+)", page.locator("section:visible path.line-1").get_attribute("d"))
    rates = [(float(x) - 44) / 298 for x, _ in points]
    assert "at least 11 of 36" in shown(page) and len(points) > 50
    assert [(170 - float(y)) / 150 for _, y in points] == pytest.approx(
        stats.binom.sf(10, 36, rates), abs=0.002
    )


def test_a_point_with_no_design_says_why(opened):
    page = opened(SIMON, "--vary", "search.n_max=100,20")
    page.get_by_label("Most patients allowed").press("End")
    assert shown(page, "#headline") == "No design"
    assert "Raise search.n_max" in shown(page)


def test_without_scripts_the_table_is_all_that_shows(opened):
    page = opened(SIMON, *GRID, java_script_enabled=False)
    assert not page.locator("#controls").is_visible()
    assert page.locator("#points tr[data-point]:visible").count() == 9
    assert "20% 40% 37 ≤3/17 ≥11/37 90.3% 9.5% 26.0" in shown(page, "#points")


@pytest.mark.parametrize(
    ("spec", "vary"),
    [(RIOCIGUAT, "k=1/10,1/30"), (SPECS / "basket.yaml", "p1=0.4,0.45")],
    ids=["two arms", "basket"],
)
def test_it_fits_a_phone_and_prints_the_chosen_point(opened, spec, vary):
    page = opened(spec, "--vary", vary, viewport={"width": 340, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
    page.set_viewport_size({"width": 670, "height": 1000})  # The width of the text on A4.
    page.emulate_media(media="print")
    assert page.evaluate("document.documentElement.scrollWidth") <= 670
    assert (page.locator("section:visible").count(), page.locator("input:visible").count()) == (1, 0)
    assert re.search(r"1/10|45%", shown(page, "#controls"))


def test_users_text_stays_text(opened):
    spec = example("three-doses") | {
        "name": HOSTILE,
        "treatments": ["<b>low</b>", "</pre>high"],
        "scenarios": None,
    }
    page = opened(spec, "--vary", "protocol.control=placebo,<i>it's</i>")
    page.locator("select").select_option(index=1)
    assert page.title().startswith(HOSTILE) and page.locator("img, i").count() == 0
    assert "<b>low</b>" in shown(page) and "<i>it's</i>" in shown(page)
    assert yaml.safe_load(page.locator("pre:visible").text_content())["name"] == HOSTILE


def test_two_hundred_points_fit_an_email_and_past_the_limit_only_the_table_is_left(cli, monkeypatch):
    grid = ["--hold", "--vary", "p1=0.301:0.5:0.001", "--no-plots", "--jobs", 1, "--out", "."]
    cli("sweep", SIMON, *grid)
    page = Path("sweep.html").read_text("utf-8")
    assert (page.count("<section"), len(page.encode()) < 2_000_000) == (200, True)
    monkeypatch.setattr("bfdesign.spec.limits.PAGE_POINTS", 2)
    cli("sweep", SIMON, *GRID, "--no-plots", "--out", ".")
    page = Path("sweep.html").read_text("utf-8")
    assert ("<script" in page, page.count("<tr data-point"), "holds only their table" in page) == (
        False,
        9,
        True,
    )


def test_a_held_design_states_its_plan_and_calls_success_under_h0_false(opened):
    """The type-I error of Simon's design 3/17, 10/37 is 0.0948 by clinfun 1.1.5."""
    page = opened(SIMON, "--hold", "--vary", "p1=0.2,0.5")
    assert "It was planned for a rate of 40%." in shown(page, "body")
    page.get_by_label("Assumed response rate").press("Home")
    assert "chance of a false success of 9.5%" in shown(page, "#headline")
    assert not page.locator("#specs").is_visible()
