def test_the_slider_and_the_reverse_question(path):
    path.go("what_if")
    assert "With 1 experiment you settle 4.29 of the 6" in path.set("Budget", 1).text
    needs = dict(path.table("Budgets needed"))
    assert (needs["80%"], needs["90%"]) == ("2 experiments", "3 experiments")
    assert "B, D and F" in path.text


def test_barred_targets_can_put_a_goal_out_of_reach(path):
    path.go("design").set("Cannot be perturbed", list("ABCDE")).go("what_if")
    assert path.table("Budgets needed")[-1][1] == "Out of reach: barred targets cap it at 52.4%"


def test_a_plan_by_hand_is_set_beside_greedy_and_pinned(path):
    path.go("what_if").set("What to vary", "Choose my own targets").set("Your targets", ["C", "F"])
    assert "your plan settles 5.43 of the 6" in path.text
    assert "greedy takes D and B for 5.14 edges" in path.text
    assert ["Pinned 1", "C and F", "2", "5.43", "90.5%"] in path.click("Pin my plan").table(
        "Plans compared"
    )


def test_exploring_leaves_a_searched_plan_until_the_user_says_so(path):
    path.go("design").set("Budget", 2).click("Search for the best plan")
    searched = path.work.project
    assert "settle 5.43 of the 6" in path.go("what_if").text
    assert "One more," in path.text
    assert "Only a trial" in path.set("Budget", 1).text
    assert "settle 5.43 of the 6" in path.set("Budget", 2).text
    path.set("Budget", 1)
    assert path.work.project == searched
    path.set("What to vary", "Choose my own targets").set("Your targets", ["A"])
    assert path.work.project.plan.targets == searched.plan.targets
    path.set("What to vary", "Change the budget").click("Use this budget")
    assert "Perturb D. On average" in path.go("design").text


def test_ones_own_targets_become_the_plan_unless_one_is_barred(path):
    path.go("design").set("Cannot be perturbed", ["A"]).go("what_if")
    path.set("What to vary", "Choose my own targets").set("Your targets", ["A", "F"])
    assert "A cannot be perturbed" in path.text
    assert path.widget("Make this my plan").disabled
    path.set("Your targets", ["C", "F"]).click("Make this my plan")
    assert "Perturb C and F." in path.go("design").text


def test_the_smallest_full_plan_can_be_adopted(path):
    path.go("design").set("Budget", 1).go("what_if").click("Make that my plan")
    assert "Perturb B, D and F. On average this settles 6.00 of the 6" in path.go("design").text


def test_among_hundreds_of_useful_targets_the_slider_keeps_to_those_in_reach(app):
    app.paste("\n".join(f"a{pair} -- b{pair}" for pair in range(120))).go("what_if")
    assert app.widget("Budget").max == 50
    assert app.table("Budgets needed")[1] == ["80%", "96 experiments"]
    assert app.set("Budget", 50).click("Use this budget").widget("Budget").max == 100
