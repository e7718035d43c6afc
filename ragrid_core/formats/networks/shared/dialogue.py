"""The user's options on the way in; the choices and notes on the way out."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from dataclasses import dataclass, field, replace

from ragrid_core.errors import ReadError
from ragrid_core.formats.networks.reading import Choice, Urgency
from ragrid_core.formats.tables.numbers import parse_number
from ragrid_core.formats.tables.text import shown
from ragrid_core.wording import listed


@dataclass(frozen=True)
class Guess:
    """The answer in force until the user gives one."""

    value: str
    urgency: Urgency = "quiet"
    note: str = ""


@dataclass
class Dialogue:
    options: Mapping[str, str]
    choices: list[Choice] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    def given(self, option: str) -> str:
        return self.options.get(option) or ""

    def one(self, option: str, question: str, answers: Mapping[str, str], guess: Guess) -> str:
        choice = Choice(
            option, question, "one", tuple(answers.items()), guess.value, guess.urgency, guess.note
        )
        if given := self.given(option):
            value = valid_value(option, given, answers)
            choice = _answered(choice, value, answers[value])
        self.choices.append(choice)
        return choice.chosen

    def many(self, option: str, question: str, values: list[str], guess: Guess) -> set[str]:
        answers = {value: value for value in values}
        choice = Choice(
            option, question, "many", tuple(answers.items()), guess.value, guess.urgency, guess.note
        )
        given = self.options.get(option)
        if given is not None:
            # A tab is awkward to type on a command line, so commas serve too.
            parts = given.split("\t" if "\t" in given or given in answers else ",")
            if given == "none" and given not in answers:
                parts = []
            picked = {valid_value(option, part, answers) for part in parts if part}
            ordered = [value for value in values if value in picked]
            choice = _answered(choice, "\t".join(ordered), listed(ordered) or "none")
        self.choices.append(choice)
        return set(filter(None, choice.chosen.split("\t")))

    def number(self, option: str, question: str, guess: Guess) -> float:
        choice = Choice(option, question, "number", (), guess.value, guess.urgency, guess.note)
        if given := self.given(option):
            choice = _answered(choice, given.strip().replace(",", "."), given)
        number = parse_number(choice.chosen, False)
        if number is None or number < 0:
            raise ReadError(
                f"{shown(given)} is not a value of {option}. Use a number, zero or more, such "
                "as 0.5."
            )
        self.choices.append(choice)
        return number

    def asked(self, option: str) -> bool:
        return any(choice.option == option for choice in self.choices)

    def doubt(self, option: str, note: str) -> None:
        """Draw attention to a choice already made."""
        self.choices = [
            replace(choice, urgency="notable", note=note) if choice.option == option else choice
            for choice in self.choices
        ]

    def restate(self, option: str, value: str) -> None:
        """Change a choice already recorded, where another answer has overtaken it."""
        self.choices = [
            replace(choice, chosen=value, note="") if choice.option == option else choice
            for choice in self.choices
        ]


def valid_value(option: str, given: str, answers: Collection[str]) -> str:
    """The answer meant, whatever its case; a label serves for its value."""
    if given in answers:
        return given
    labels = answers if isinstance(answers, Mapping) else {}
    wanted = given.strip().casefold()
    for value in answers:
        if wanted in (value.casefold(), labels.get(value, value).casefold()):
            return value
    valid = listed(
        (f"{v} ({labels[v]})" if v.isdigit() and labels.get(v, v) != v else v for v in answers), 40
    )
    raise ReadError(f"{shown(given)} is not a value of {option}. The values are {valid}.")


def _answered(choice: Choice, value: str, label: str) -> Choice:
    urgency: Urgency = "quiet" if choice.urgency == "quiet" else "notable"
    note = f"{choice.question} You chose: {label}."
    return replace(choice, chosen=value, urgency=urgency, note=note)
