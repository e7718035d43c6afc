"""From an uploaded table to a plan that tests doubts."""

from ragrid_core.discovery.simulation import dense_organism, simulate_table


def test_a_table_is_learned_and_its_shaky_arrows_are_planned_for(user, tmp_path):
    table = tmp_path / "cells.csv"
    table.write_bytes(simulate_table(dense_organism(0).dag, samples=300))
    user.open().click("My measurements", "radio").upload(table)
    user.sees("30 variables in 300 samples").click("Learn the network")
    assert "firm" in user.sees("In this learned network").answer
    assert "doubtful arrows" in user.click("Plan experiments").answer
    user.sees("if the learned network is right").press_text("Settle open edges only")
    assert "doubtful arrows" not in user.answer
