"""People with one job each to do, on a laptop, a tablet and a phone."""

from tests.support import DATA, ROOT, needs_data

TABLET, PHONE = (820, 1180), (390, 844)
# What the same jobs take in the first release, where the teacher had to type the graph in.
TEACHERS_CLICKS, SIXTH_EXPERIMENTS_CLICKS = 7, 2


def answer_is_in_view(user):
    box = user.page.locator(".st-key-answer").bounding_box()
    return 0 < box["y"] < user.page.viewport_size["height"] - box["height"]


def counting_clicks(user):
    user.page.evaluate("window.clicks = 0, addEventListener('pointerdown', () => clicks++, true)")
    return user


def click_slider_at(user, label, value):
    slider = user.page.get_by_role("slider", name=label)
    least, most = (float(slider.get_attribute(end)) for end in ("min", "max"))
    track = user.page.get_by_test_id("stSlider").filter(has=slider).bounding_box()
    thumb = slider.bounding_box()
    across = track["width"] * (value - least) / (most - least)
    user.page.mouse.click(track["x"] + across, thumb["y"] + thumb["height"] / 2)
    return user.settle()


def test_a_teacher_draws_a_graph_and_shows_the_papers_method(user):
    counting_clicks(user.open()).click("Draw", "radio").click("Add gene")
    # N asks for a name: a new one adds a gene, and two known ones in a row are linked.
    user.page.keyboard.type("A\nnB\nnC\nnD\nnE\nnF\nnG\n")
    assert user.settle().metric("Genes or variables") == "7"
    user.page.keyboard.type("".join(f"n{name}\n" for name in "ABBCCDDEEFFG"))
    assert user.settle().metric("Possible DAGs") == "7"
    user.click("Plan experiments")
    assert "Perturb D, B and F. On average this settles 6.00 of the 6" in user.answer
    assert user.highlighted() == ["1· D", "2· B", "3· F"]
    user.go("Outcome").click("Back").click("Back")
    assert "not a finding. After 1 experiment," in user.answer
    user.sees("Shown by an experiment (2)").sees("Follows by Meek's rules")
    assert user.page.evaluate("clicks") <= TEACHERS_CLICKS


def test_is_a_sixth_experiment_worth_it(visitor, server):
    user = counting_clicks(visitor(server[0], size=TABLET, theme="dark").open())
    click_slider_at(user.go("What if"), "Budget", 5)
    assert "With 5 experiments you settle 16.86 of the 17" in user.answer
    assert "would add 0.14 edges" in user.answer
    assert answer_is_in_view(user)
    assert user.page.evaluate("clicks") <= SIXTH_EXPERIMENTS_CLICKS
    assert len(user.go("Design").highlighted()) == 3


@needs_data
def test_from_a_signor_export_to_a_report(user, tmp_path):
    user.open().upload(DATA / "databases/signor_test_data.csv").sees("RELA → MET")
    assert "the direction of 11 of the 17 edges, so their arrows are hidden" in user.answer
    assert "nothing left to learn" in user.press_text("Yes, I trust them all").answer
    user.press_text("No, plan how to find them").click("Plan experiments")
    # Two chains of three are settled from their middles, and a lone link from either end.
    assert "On average this settles 5.00 of the 11" in user.answer
    assert {"CASP3", "RBL2"} < {label.split()[1] for label in user.highlighted()}
    report = user.download("Report", tmp_path).read_text("utf-8")
    assert "5.00 of the 11" in report
    assert "were chosen with Ran-GrID" in report


@needs_data
def test_repair_bar_a_gene_and_compare_five_experiments_with_ten(user):
    user.open().upload(DATA / "sif/galFiltered.sif").sees("needs repair")
    user.click("Repair it").sees("This graph was repaired").click("Plan experiments")
    assert "Perturb YDR244W" in user.answer
    user.pick("Cannot be perturbed", "YDR244W").type_number("Budget", 5)
    assert "YDR244W" not in user.answer.splitlines()[0]
    user.go("What if")
    assert "With 5 experiments" in user.answer
    assert "repaired" in user.answer
    promised = user.answer.partition("twice as many would reach ")[2].split()[0]
    click_slider_at(user, "Budget", 10).sees(f"With 10 experiments you settle {promised} of")
    assert answer_is_in_view(user)


def test_a_lessons_link_on_a_cold_server_steps_through_meeks_rules(visitor, cold_url):
    user = visitor(cold_url).open("learn?lesson=meek")
    assert "Perturbing A shows 2 edges" in user.answer
    user.click("Next")
    assert "Rule 1. Given A → B" in user.answer
    assert answer_is_in_view(user)
    user.sees("Forces this step").sees("Oriented in this step")
    user.click("Next").sees("Follows by Meek's rules (2)")
    user.click("Open this graph in the planner").sees("Lesson: Meek's rules")
    assert user.answer.startswith("Perturb")


def test_last_weeks_project_on_a_phone_has_its_answer_and_then_its_picture(visitor, server):
    user = visitor(server[0], size=PHONE).open()
    user.upload(ROOT / "tests/browser/last-week.ragrid.json").sees("Your project is open")
    assert user.click("Plan experiments").answer.startswith("Perturb PKA and PIP2.")
    assert answer_is_in_view(user)
    parts = (".st-key-answer", "[data-testid=stNumberInput]", ".ragrid-graph", ".ragrid-table")
    boxes = [user.page.locator(part).first.bounding_box() for part in parts]
    assert boxes == sorted(boxes, key=lambda box: box["y"])
    assert all(box["x"] + box["width"] <= PHONE[0] for box in boxes)
