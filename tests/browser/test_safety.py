"""Users' text stays text, pages are accessible, and the server keeps to itself."""

import psutil
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from pages.shared.navigation import _PAGES

NAMES = [
    "<img src=x onerror=window.broken=1>",
    "![i](/image.png)",
    "<a href=/x>HLA-A*02*01</a>",
    "$x$ :red[y] :smile: -> _z_",
    "=A1",
]
COLOUR_RULES = ["color-contrast", "link-in-text-block"]
MARKUP = "img, a[href='/x'], em, .katex"


def shown(locator):
    return locator.inner_text().replace("\u2060", "")


def test_names_stay_text_in_every_view_and_export(user, tmp_path):
    file = tmp_path / "names.csv"
    rows = [f"{name},leaf {index} {leaf}" for index, name in enumerate(NAMES) for leaf in "abc"]
    file.write_text("\n".join(["node1,node2", *rows]))
    main = user.page.get_by_test_id("stMain")
    user.open().upload(file)
    assert NAMES[0] in shown(main)
    user.click("Plan experiments").type_number("Budget", 5)
    assert all(name in user.answer for name in NAMES)
    chart = user.page.locator(".st-key-marginal")
    chart.scroll_into_view_if_needed()  # A chart is drawn when it comes into view.
    expect(chart.locator(".xtick")).to_have_count(len(NAMES))
    ticks = chart.locator(".xtick").all_text_contents()
    assert {tick.partition("· ")[2] for tick in ticks} == set(NAMES)
    user.page.mouse.move(*user.vertex_point(NAMES[2]), steps=4)
    expect(user.page.locator(".vis-tooltip")).to_contain_text(NAMES[2])
    assert "'=A1" in user.download("Table (CSV)", tmp_path).read_text("utf-8")
    report = user.download("Report", tmp_path)
    for page in ("Design", "Outcome", "What if", "Results"):
        assert NAMES[1] in shown(user.go(page).page.get_by_test_id("stMain"))
        expect(main.locator(MARKUP)).to_have_count(0)
    assert user.page.evaluate("window.broken") is None
    user.page.goto(report.as_uri())
    assert all(name in shown(user.page.locator(".answer")) for name in NAMES)
    expect(user.page.locator(MARKUP)).to_have_count(0)


def test_axe_finds_nothing_serious_in_either_theme(user):
    findings = []
    lessons = ("experiment", "meek", "greedy", "sampling", "challenge", "paper")
    for path in ("", *list(_PAGES)[1:], *(f"learn?lesson={lesson}" for lesson in lessons)):
        user.open(path)
        # Only the rules about colour can tell the themes apart.
        for theme, rules in (("light", {}), ("dark", {"runOnly": COLOUR_RULES})):
            user.page.emulate_media(color_scheme=theme)
            expect(user.page.get_by_test_id("stApp")).to_have_css("color-scheme", theme)
            user.settle().page.evaluate("document.getAnimations().forEach((a) => a.cancel())")
            options = {"resultTypes": ["violations"], **rules}
            for found in Axe().run(user.page, options=options).response["violations"]:
                if found["impact"] in ("serious", "critical"):
                    findings += [(path, theme, found["id"], n["html"]) for n in found["nodes"]]
        user.page.emulate_media(color_scheme="light")
    assert findings == []


def test_the_server_listens_on_loopback_alone(server):
    connections = psutil.Process(server[1].pid).net_connections()
    assert {c.laddr.ip for c in connections if c.status == "LISTEN"} == {"127.0.0.1"}


def test_two_users_keep_their_own_work(visitor, server):
    one, other = (visitor(server[0]).open() for _ in range(2))
    one.paste("A -- B -- C")
    other.paste("X -- Y -- Z")
    assert one.click("Plan experiments").highlighted() == ["1· B"]
    assert other.click("Plan experiments").highlighted() == ["1· Y"]
