import pytest


@pytest.mark.parametrize(
    ("text", "fault", "repaired"),
    [
        ("A -> B -> C -> A", "A → B → C → A", ["3", "0", "2", "3"]),
        ("A -- B -- C -- D -- A", "no shortcut", ["4", "0", "4", "10"]),
    ],
)
def test_a_fault_is_named_then_repaired_labelled_and_undone(app, text, fault, repaired):
    assert fault in app.paste(text).text
    assert "This page is about Sachs" in app.go("design").text
    assert app.go("graph").click("Repair it").counts == repaired
    assert len(app.table("Repairs")) == 2
    assert "This graph was repaired (1 change)" in app.go("design").text
    assert fault in app.go("graph").click("Undo the repair").text
    assert app.click("Discard it").counts


def test_the_editor_adds_directs_and_removes_and_each_can_be_undone(app):
    def edit(one, other, how):
        app.widget("First variable").set_value(one)
        app.widget("Second variable").set_value(other)
        app.widget("Between them").set_value(how)
        return app.click("Apply").counts

    app.paste("A -- B -- C")
    assert edit("A", "C", "undirect") == ["3", "0", "3", "6"]
    assert edit("A", "C", "direct") == ["3", "1", "2", "3"]
    assert edit("B", "C", "remove") == ["3", "1", "1", "2"]
    assert app.click("Undo edit").counts == ["3", "1", "2", "3"]
