"""The files of Sachs et al. go round the whole loop, through two rounds and a restart."""

import csv

from playwright.sync_api import expect

from ragrid_core.projects.project_file import read_project
from tests.browser.conftest import COMMAND
from tests.support import DATA, needs_data

CONDITIONS = DATA / "sachs" / "conditions"
INHIBITED = {3: "pakts473", 4: "PKC", 5: "PIP2", 6: "pmek", 7: "PIP3"}


def file(number):
    return next(CONDITIONS.glob(f"{number}. *.csv"))


def load(user, *numbers):
    user.upload([file(number) for number in numbers]).sees("Say below which gene was perturbed")
    for number in numbers:
        user.pick(f"Target of {number}", INHIBITED[number])
    return user


def saved(user, folder):
    return read_project(user.download("Save project", folder).read_bytes())


@needs_data
def test_the_sachs_files_go_round_the_whole_loop(visitor, own_server, tmp_path):
    with own_server(COMMAND, home=tmp_path) as (url, _):
        user = visitor(url).open().click("My measurements", "radio").upload(file(1))
        user.press_text("Take logs").click("Learn the network").sees("In this learned network")
        user.go("Results").sees("No results are entered yet")
        with user.download("Bench sheet (CSV)", tmp_path).open(encoding="utf-8-sig") as sheet:
            asked = {(row["target"], row["measure"]) for row in csv.DictReader(sheet)}
        assert ("PKC", "P38") in asked

        load(user, 4, 6).sees("723 samples · Worked: PKC rose")
        expect(user.page.locator(".js-plotly-plot")).to_contain_text("P38responded")
        user.click("Record these results").sees("Round 1 has so far").sees("file: responded")
        user.click("Finish round 1").sees("Next round: Perturb").sees("PKC → P38")
        first = saved(user, tmp_path)
        load(user, 3, 5, 7)

    # The server is killed with three files in review.
    with own_server(COMMAND, home=tmp_path):
        user.open("results").sees("Read 3 conditions:").click("Record these results")
        user.click("Finish round 2").sees("Load the result files of round 3")
        second = saved(user, tmp_path)
        assert [set(each.targets) for each in second.rounds] == [
            {"PKC", "pmek"},
            {"pakts473", "PIP2", "PIP3"},
        ]
        assert len(second.edges) >= 8
        assert {("PKC", "P38"), ("PKC", "pjnk")} <= set(second.knowledge.essential.directed)

        user.upload(file(4)).sees("recorded before").click("Discard")
        user.click("Rounds", "tab").click("Undo round 2").sees("Load the result files of round 2")
        assert saved(user, tmp_path).edges == first.edges


def test_the_form_does_not_move_while_it_is_filled_in(user):
    user.open("results")
    row = user.page.get_by_role("radiogroup", name="Raf when")
    place = row.bounding_box()
    user.mark("Akt", "did not respond").sees("Round 1 has so far")
    assert row.bounding_box() == place
    user.mark("Jnk", "did not respond").sees("These cannot all hold")
    assert row.bounding_box() == place
