"""The manual's examples run, its links lead somewhere, and it names all that is public."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import ragrid_core
from ragrid_core.command.main import main
from tests.support import ROOT

PAGES = {path: path.read_text("utf-8") for path in [ROOT / "README.md", *ROOT.glob("docs/*.md")]}
WITH_EXAMPLES = [ROOT / "README.md", ROOT / "docs" / "reference.md"]


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda path: path.name)
def test_the_python_examples(page):
    failed, attempted = doctest.testfile(str(page), module_relative=False, encoding="utf-8")
    assert (failed, attempted > 0) == (0, True)


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda path: path.name)
def test_the_command_examples(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    for name, text in re.findall(r"this in `(\S+)`:\n\n```text\n([^`]*)", PAGES[page]):
        Path(name).write_text(text)
    steps = re.findall(r"^\$ ragrid (.+)\n((?:[^$`].*\n)+)", PAGES[page], re.MULTILINE)
    for line, shown in steps:
        assert main(shlex.split(line)) == 0
        printed = capsys.readouterr().out.splitlines()
        for start, whole in zip(shown.splitlines(), printed, strict=False):
            assert whole.startswith(start)
        assert len(printed) >= len(shown.splitlines())
    assert steps


def test_every_link_leads_somewhere_and_the_readme_lists_every_page():
    def anchors(path):
        headings = re.findall(r"^#+ (.+)", PAGES[path], re.MULTILINE)
        return {re.sub(r"[^\w -]", "", text).lower().replace(" ", "-") for text in headings}

    for page, text in PAGES.items():
        for file, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", text):
            target = (page.parent / file).resolve() if file else page
            assert target.exists(), (page.name, file)
            assert not anchor or anchor in anchors(target), (page.name, anchor)
        assert page.name == "README.md" or f"docs/{page.name}" in PAGES[ROOT / "README.md"]


def test_every_make_target_in_the_manual_exists():
    named = set(re.findall(r"(?:^|`)make (\w+)", "\n".join(PAGES.values()), re.MULTILINE))
    assert named == set(re.findall(r"^(\w+):", (ROOT / "Makefile").read_text(), re.MULTILINE))


@pytest.mark.parametrize("command", ["", "inspect", "design", "evaluate", "learn", "record"])
def test_every_flag_is_documented(command, capsys):
    with pytest.raises(SystemExit):
        main([*command.split(), "--help"])
    flags = set(re.findall(r"--[a-z-]+[a-z]", capsys.readouterr().out.partition("\n\n")[0]))
    assert flags - set(re.findall(r"--[a-z-]+", "\n".join(PAGES.values()))) == set()


def test_every_export_is_documented():
    assert [
        name for name in ragrid_core.__all__ if f"| `{name}" not in PAGES[WITH_EXAMPLES[1]]
    ] == []
