import json

import pytest

from ragrid_core.command.main import main


class Command:
    def __init__(self, capsys):
        self._capsys = capsys

    def run(self, *arguments):
        status = main([str(argument) for argument in arguments])
        self.out, self.err = self._capsys.readouterr()
        return status

    def facts(self, *arguments):
        assert self.run(*arguments, "--json") == 0, self.err
        return json.loads(self.out)

    def refusal(self, *arguments):
        assert (self.run(*arguments), self.out) == (2, "")
        return self.err


@pytest.fixture
def ragrid(capsys):
    return Command(capsys)
