"""A sweep's page and the documents in a real browser. Those tests are skipped where there is no Chromium."""

import re
import shutil
from pathlib import Path

import pytest
import yaml
from scipy import stats
from support import SIMON, SPECS, example, solve, totals

from bfdesign.common.blocks import Document, Image
from bfdesign.output.render.markup import as_html

CHROMIUM = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
OFFLINE = ["--disable-gpu", "--disable-quic", "--disable-background-networking", "--disable-component-update"]
GRID = ["--vary", "p0=0.4,0.2", "--vary", "p1=0.7,0.4,0.6"]
# The text of A4 is 17 cm wide in a document, and 17.8 cm on a sweep's page.
PHONE, A4 = 390, 642
HOSTILE = "</script><img src=x onerror=alert(1)> & \"'{{ 7 * 7 }}"
# The tables that reach past the page or their own box, and the cells whose text does not fit them.
CLIPPED = """() => [...document.querySelectorAll("table, th, td")].filter((each) => {
    const box = each.closest(".tables") ?? document.body, right = each.getBoundingClientRect().right;
    const limit = Math.min(box.getBoundingClientRect().right, document.documentElement.clientWidth);
    return each.checkVisibility() && (right > limit + 1 || each.scrollWidth > each.clientWidth + 1);
}).map((each) => each.innerText)"""


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("There is no Chromium on the PATH.")
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=CHROMIUM, args=OFFLINE)


@pytest.fixture(scope="module")
def tab(browser):
    """One for all tests, since a new one takes longer than most of them."""
    page = browser.new_page(permissions=["clipboard-read", "clipboard-write"])
    page.set_default_timeout(30_000)
    return page


@pytest.fixture
def visit(tab):
    """Open a file, which must raise no error, and ask for nothing but itself."""
    faults, addresses = [], []

    def requested(request):
        if request.url.partition("#")[0] not in addresses:
            faults.append(request.url)

    def complained(fault):
        faults.append(str(fault))

    listeners = {"pageerror": complained, "console": complained, "request": requested}

    def go(name):
        addresses.append(Path(name).resolve().as_uri())
        tab.set_viewport_size({"width": 1000, "height": 700})
        tab.emulate_media(media="screen")
        tab.goto(addresses[-1])
        return tab

    for event, listener in listeners.items():
        tab.on(event, listener)
    yield go
    for event, listener in listeners.items():
        tab.remove_listener(event, listener)
    assert faults == []


@pytest.fixture
def swept(cli):
    """Run a sweep, and give its page's source."""

    def sweep(*arguments):
        assert cli("sweep", *arguments, "--no-plots", "--out", ".", "--jobs", 1).code < 2
        return Path("sweep.html").read_text("utf-8")

    return sweep


@pytest.fixture
def opened(swept, visit):
    def sweep(*arguments):
        swept(*arguments)
        return visit("sweep.html")

    return sweep


def problem(source):
    return re.search(r'class="problem">(.*?)</p>', source)[1]


def assert_nothing_is_clipped(page):
    for width, media in ((340, "screen"), (PHONE, "screen"), (A4, "print")):
        page.set_viewport_size({"width": width, "height": 700})
        page.emulate_media(media=media)
        assert page.evaluate(CLIPPED) == []
        assert page.evaluate("document.documentElement.scrollWidth") <= width
    assert page.locator("table:visible").count() > 1


def shown(page, selector="section"):
    return " ".join(page.locator(f"{selector}:visible").inner_text().split())


def test_the_keyboard_moves_up_through_simon_s_designs_and_a_reload_keeps_the_point(opened):
    """Simon (1989), table 1: 3/17, 10/37 for 20% against 40%, and 7/18, 22/46 for 40% against 60%."""
    page = opened(SIMON, *GRID)
    assert "3 or fewer of 17 respond Stop for futility" in shown(page)
    assert "at least 11 of 37 respond Promising" in shown(page)
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    assert page.get_by_label("Reference response rate").get_attribute("aria-valuetext") == "40%"
    assert shown(page, "#headline") == "These values do not fit together"
    assert "the null hypothesis is true" in shown(page) and "p1" in shown(page)
    assert not page.locator("#specs").is_visible()
    page.keyboard.press("Tab")
    page.keyboard.press("ArrowRight")
    assert page.get_by_label("Assumed response rate").get_attribute("aria-valuetext") == "60%"
    page.reload()
    assert shown(page, "#headline") == "At most 46 patients"
    assert "7 or fewer of 18" in shown(page) and "at least 23 of 46" in shown(page)
    assert f"{100 * stats.binom.cdf(7, 18, 0.4):.1f}%" in shown(page)
    assert page.locator("#sizes figure:visible .chosen text").all_text_contents() == ["46", "46"]
    assert shown(page, "tr.chosen").startswith("40% 60% 46 ≤7/18 ≥23/46")


def test_the_spec_that_is_copied_gives_the_design_that_is_shown(opened):
    page = opened(SIMON, "--vary", "search.objective=en_h0,n_max")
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


def test_a_point_with_no_design_says_why_and_its_advice_leads_to_one(opened):
    page = opened(SIMON, "--vary", "search.n_max=100,20")
    page.get_by_label("Most patients allowed").press("Home")
    assert shown(page, "#headline") == "No design"
    assert "at most 20 patients, the one that came closest would declare an effective" in shown(page)
    assert "Move “Most patients allowed” to 100 for a design with 37 patients." in shown(page)
    assert "Raise search.n_max" in shown(page)
    page.get_by_label("Most patients allowed").press("End")
    assert shown(page, "#headline") == "At most 37 patients"


def test_a_lax_threshold_is_blamed_on_the_type1_error(swept):
    spec = {
        "design": "single-arm-one-stage",
        "hypotheses": {"test": "direction", "p0": 0.2, "p1": 0.7},
        "targets": {"freq_power": 0.8, "freq_type1": 0.05},
        "search": {"n_min": 10, "n_max": 10, "sustain": 0},
        "k": "1/3",
    }
    said = problem(swept(spec, "--vary", "k=1/3,1/100"))
    fewest = next(x for x in range(11) if bayes_factor(x, 10) <= 1 / 3)
    error = f"{100 * stats.binom.sf(fewest - 1, 10, 0.2):.1f}%"
    assert f"an ineffective treatment a success {error} of the time, and 5% is allowed" in said
    assert "A stricter threshold" in said and "Move “Bayes factor for success” to 1/100" in said


def bayes_factor(responders, patients):
    """BF01 for a rate of at most 20% under a flat prior: the posterior odds over the prior odds."""
    below = stats.beta.cdf(0.2, responders + 1, patients - responders + 1)
    return below / (1 - below) / (0.2 / 0.8)


def test_a_search_of_two_stages_names_the_error_too(swept):
    spec = example("first-trial") | {"search": {"step": 10, "n_max": 80}, "k": "1/3"}
    assert "an ineffective treatment a success up to" in problem(swept(spec, "--vary", "k=1/3"))


def test_an_amendment_out_of_reach_is_blamed_on_its_interim(swept):
    """Simon's interim analysis is passed with 4 or more of 17."""
    change = {"at": 21, "reason": "Less.", "hypotheses": {"p1": 0.36}, "targets": {"power": 0.9}}
    said = problem(swept(SIMON | {"amendments": [change]}, "--vary", "power=0.95"))
    assert f"limit it to {100 * stats.binom.sf(3, 17, 0.36):.1f}%. More patients do not help." in said


def test_without_scripts_one_point_shows_in_full_above_the_table(browser, swept):
    swept(SIMON, "--hold", "--vary", "p1=0.5,0.4")
    page = browser.new_page(java_script_enabled=False)
    page.goto(Path("sweep.html").resolve().as_uri())
    assert page.locator("input:visible, button:visible").count() == 0
    assert shown(page, "#controls").startswith("Assumed response rate 40% At most 37 patients")
    assert "rate is 20% or less" in shown(page) and "3 or fewer of 17 respond" in shown(page)
    assert page.locator("#points tr[data-point]:visible").count() == 2
    assert "40% 90.3%" in shown(page, "#points")
    assert "Futility ≤3/17 Success ≥11/37 Type-I error 9.5%" in shown(page, "#constant")
    page.close()


def test_a_given_design_is_not_said_to_be_found_and_its_boundary_keeps_its_labels(opened):
    page = opened(SPECS / "lung-sequential.yaml", "--vary", "k=1/10,1/30")
    text = shown(page, "body")
    assert "No targets are set." in text and "anew" not in text and "targets are met" not in text
    parts = page.locator("section:visible .strip table").all_inner_texts()
    assert {tuple(line.split()[0] for line in part.strip().splitlines()) for part in parts} == {
        ("Patients", "Futility", "Efficacy")
    }
    assert [int(n) for part in parts for n in part.splitlines()[0].split()[1:]] == list(range(10, 40))
    assert_nothing_is_clipped(page)


SMALL_BASKET = example("basket") | {"cohorts": ["Lung", "Colon"], "looks": [5, 10]}
DOSES = example("three-doses") | {
    "looks": [{"control": 20, "treatment": 20}],
    "k": "1/30",
    "targets": {"familywise": 0.2},
}


@pytest.mark.parametrize(
    ("spec", "vary", "said"),
    [
        (DOSES, "k=1/10,1/30", "is the highest over all control rates. The chances under"),
        (
            SMALL_BASKET,
            "p1=0.4,0.45",
            "In each cohort, H0, the null hypothesis, is that the response rate is 15%",
        ),
    ],
    ids=["two arms", "basket"],
)
def test_it_fits_a_phone_and_prints_the_chosen_point(opened, spec, vary, said):
    page = opened(spec, "--vary", vary)
    assert said in shown(page)
    assert_nothing_is_clipped(page)
    assert (page.locator("section:visible").count(), page.locator("input:visible").count()) == (1, 0)
    assert re.search(r"1/30|45%", shown(page, "#controls"))


@pytest.mark.parametrize(
    "command",
    [["report"], ["analyze", "--control", "4/20", "--treatment", "12/20"]],
    ids=lambda each: each[0],
)
def test_no_table_of_a_document_is_clipped_on_a_phone_or_on_a4(cli, visit, command):
    spec = example("first-trial") | {"looks": [20, 40], "targets": None, "search": None}
    assert cli(command[0], spec, *command[1:], "--no-plots", "--out", ".").code == 0
    (document,) = Path().glob("*.html")
    assert_nothing_is_clipped(visit(document))


def test_a_figure_keeps_a_legible_size_on_a_phone_and_says_that_it_scrolls(visit):
    """Our plots are 7.5 inches wide with text of 9 points, which is 10 pixels high in a picture of 600."""
    picture = Path(__file__).parents[3].joinpath("docs", "pictures", "sweep.png").read_bytes()
    Path("figure.html").write_bytes(as_html(Document("Title", [Image("plot.png", picture, "A plot.")])))
    page = visit("figure.html")
    page.set_viewport_size({"width": PHONE, "height": 700})
    assert page.locator("img").bounding_box()["width"] >= 600
    assert "Scroll" in page.evaluate("getComputedStyle(document.querySelector('figure'), '::before').content")
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE


def test_with_a_preference_the_page_says_which_treatments_work(swept):
    spec = example("pick-the-winner") | {"treatments": 2, "looks": [10], "targets": None, "prefer": "last"}
    source = swept(spec, "--vary", "lead=2")
    assert "Those that work are the first, which are the least preferred." in source
    assert "Correct selection is that of the least preferred treatment" in source


def test_users_text_stays_text(opened):
    spec = example("three-doses") | {
        "name": HOSTILE,
        "treatments": ["<b>low</b>", "</pre>high"],
        "scenarios": None,
        "looks": [{"control": 20, "treatment": 20}],
    }
    page = opened(spec, "--vary", "protocol.control=placebo,<i>it's</i>")
    page.locator("select").select_option(index=1)
    assert page.title().startswith(HOSTILE) and page.locator("img, i").count() == 0
    assert "<b>low</b>" in shown(page) and "<i>it's</i>" in shown(page)
    assert yaml.safe_load(page.locator("pre:visible").text_content())["name"] == HOSTILE


def test_two_hundred_points_fit_an_email_and_past_the_limit_only_the_table_is_left(swept, monkeypatch):
    """Ten times a page of twenty points is more than a page of two hundred."""
    page = swept(SIMON, "--hold", "--vary", "p1=0.31:0.5:0.01")
    assert (page.count("<section"), 10 * len(page.encode()) < 2_000_000) == (20, True)
    monkeypatch.setattr("bfdesign.spec.limits.PAGE_POINTS", 2)
    page = swept(SIMON, "--hold", "--vary", "p1=0.4,0.5,0.6")
    assert ("<script" in page, page.count("<tr data-point")) == (False, 3)
    assert "holds only their table" in page and "the response rate is 20% or less" in page


def test_a_held_design_states_its_plan_and_calls_success_under_h0_false(opened):
    """The type-I error of Simon's design 3/17, 10/37 is 0.0948 by clinfun 1.1.5."""
    page = opened(SIMON, "--hold", "--vary", "p1=0.2,0.5")
    assert "The design was planned for a rate of 40%." in shown(page, "body")
    page.get_by_label("Assumed response rate").press("Home")
    assert "chance of a false success of 9.5%" in shown(page, "#headline")
    assert "power" not in (shown(page) + shown(page, "#points thead")).lower()
    assert not page.locator("#specs").is_visible()


def test_a_missed_target_after_known_outcomes_is_said_to_be_conditional(swept):
    """With 6 of 21 known, 16 of 58 takes 10 or more of the other 37."""
    change = {"at": 21, "reason": "Less.", "responders": 6, "hypotheses": {"p1": 0.36}}
    spec = SIMON | {"amendments": [change | {"targets": {"power": 0.9}}]}
    said = problem(swept(spec, "--hold", "--vary", "p1=0.3"))
    assert said.startswith("Given the outcomes so far")
    assert f"{100 * stats.binom.sf(9, 37, 0.3):.1f}% of the time" in said
