def test_a_simulated_table_gives_its_network_back(app):
    app.set("Start from", "My measurements").click("Try a simulated table")
    assert "8 variables in 1,000 samples" in app.text
    app.click("Learn the network")
    assert app.counts[:3] == ["8", "5", "3"]
    app.click("Change the settings").set("Resamples", 0).click("Learn the network")
    assert app.work.project.network.learned.resamples == 0
