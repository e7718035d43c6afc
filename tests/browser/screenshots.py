"""Redraws the pictures in the manual: `make screenshots`. It needs the files of Sachs et al."""

from tests.browser.driver import ROOT, User, chromium, serving
from tests.browser.test_loop import file, load


def main():
    with chromium() as browser, serving() as (url, _):
        user = User(browser, url, size=(1366, 820))

        def keep(name):
            user.page.mouse.move(0, 0)
            user.page.evaluate("document.activeElement.blur()")
            user.settle().page.screenshot(path=ROOT / "docs" / "images" / f"{name}.png")

        user.open("design")
        keep("example")
        user.go("Graph").click("My measurements", "radio").upload(file(1))
        user.press_text("Take logs").click("Learn the network").sees("In this learned network")
        keep("graph")
        user.click("Plan experiments").type_number("Budget", 2)
        keep("design")
        load(user.go("Results"), 3, 4)
        keep("review")
        user.click("Record these results").click("Finish round 1")
        load(user, 5, 6, 7).click("Record these results").click("Finish round 2")
        keep("results")


if __name__ == "__main__":
    main()
