import csv
import struct
from xml.etree.ElementTree import parse

from playwright.sync_api import expect

from tests.support import DATA, needs_data

KINDS = ("PNG", "SVG", "CSV")


def size_of(picture):
    image = picture.read_bytes()
    assert image[1:4] == b"PNG"
    return struct.unpack(">2I", image[16:24])


@needs_data
def test_dream3_from_upload_to_plan(user, tmp_path):
    user.open().upload(DATA / "dream3/DREAM3GoldStandard_InSilicoSize100_Ecoli1.txt")
    counts = map(user.metric, ("Genes or variables", "Undirected edges", "Possible DAGs"))
    assert list(counts) == ["100", "51", "27,648,000"]
    user.click("Plan experiments").type_number("Budget", 5)
    assert "35.62 of the 51 undirected edges (69.8%)" in user.answer
    assert "Exact" in user.answer
    with user.download("Table (CSV)", tmp_path).open(encoding="utf-8-sig") as file:
        numbered = [f"{row['order']}· {row['target']}" for row in csv.DictReader(file)]
    assert user.highlighted() == numbered
    assert len(numbered) == 5


def test_a_gene_is_explained_swapped_and_barred_and_ones_own_choice_is_judged(user):
    user.open().paste("A -- B -- C -- D -- E -- F -- G").click("Plan experiments")
    user.type_number("Budget", 1).click_vertex("D").sees("D settles 4.29 edges on average")
    assert user.click("Swap for C: loses 0.29 edges").highlighted() == ["1· C"]
    assert user.click("Bar C").highlighted() == ["1· D"]

    user.go("What if").click("Choose my own targets", "radio").click_vertex("B")
    assert "your plan settles 3.14 of the 6" in user.answer
    assert "greedy takes D for 4.29 edges" in user.answer
    assert user.go("Design").highlighted() == ["1· D"]


def test_the_main_button_is_a_few_tabs_away_and_a_chart_saves_three_ways(user, tmp_path):
    user.open().page.get_by_test_id("stMainMenuButton").focus()
    for _ in range(5):
        user.page.keyboard.press("Tab")
        if user.page.evaluate("document.activeElement.innerText") == "Plan experiments":
            break
    user.page.keyboard.press("Enter")
    assert user.settle().answer.startswith("Perturb PKA")

    png, svg, table = (user.download(f"Save this chart as {k}", tmp_path) for k in KINDS)
    assert size_of(png) == (2560, 1440)
    assert "Edges settled, of 17 (exact)" in "".join(parse(svg).getroot().itertext())
    with table.open(encoding="utf-8-sig") as file:
        ours = [row for row in csv.DictReader(file) if row["Series"] == "This plan"]
    assert [row["Label"] for row in ours] == ["", "PKA", "PIP2", "PKC"]
    assert float(ours[1]["Edges settled, on average"]) == 11


def test_a_cost_typed_in_the_table_changes_the_plan(user):
    user.open().paste("A -- B -- C").click("Plan experiments").click("Costs")
    grid = user.page.get_by_test_id("stDataFrame")
    cost_of_b = grid.get_by_test_id("glide-cell-1-1")
    # The grid is a canvas: it draws its cells, and takes the focus, a few frames late.
    expect(cost_of_b).to_be_attached()
    grid.click(position={"x": grid.bounding_box()["width"] * 0.75, "y": 88})
    expect(cost_of_b).to_have_attribute("aria-selected", "true")
    expect(cost_of_b).to_be_focused()
    user.page.keyboard.press("Enter")
    field = user.page.locator("#portal input")
    field.fill("9")
    field.press("Enter")
    user.sees("Perturb A and C, at a cost of 2.")


def test_long_work_shows_progress_and_stops_when_a_setting_changes(user):
    user.open().click("Generate", "radio").type_number("Variables", 60).type_number("Density", 4)
    user.click("Generate graph").click("Plan experiments").type_number("Budget", 8)
    user.pick("Time limit", "up to 300 s")
    user.page.get_by_role("button", name="Search for the best plan").first.click()
    expect(user.page.get_by_role("progressbar")).to_be_visible()
    user.type_number("Budget", 2)
    expect(user.page.get_by_role("progressbar")).to_have_count(0)
    assert len(user.highlighted()) == 2


def test_the_report_opens_offline_and_the_graph_saves_as_a_slide(user, tmp_path):
    report = user.open("design").download("Report", tmp_path)
    user.context.set_offline(True)
    user.page.goto(report.as_uri())
    assert user.highlighted() == ["1· PKA", "2· PIP2", "3· PKC"]
    expect(user.page.locator(".js-plotly-plot")).to_have_count(3)
    assert size_of(user.download("Save image", tmp_path)) == (2560, 1440)


def test_each_upload_is_asked_its_own_questions(user, tmp_path):
    texts = (",A,B\nA,0,1\nB,0,0\n", "A\tB\t0.2\nB\tC\t0.7\n", "A -> B -> C -> D\n")
    for index, text in enumerate(texts):
        (tmp_path / f"{index}.txt").write_text(text)
    user.open().upload(tmp_path / "0.txt").press_text("Row to column").upload(tmp_path / "1.txt")
    expect(user.page.get_by_role("radio", name="Yes, from the first")).to_be_checked()
    assert user.upload(tmp_path / "2.txt").metric("Genes or variables") == "4"
