# Each target sets up what it needs in .venv. PYTHON must be 3.11 or later.
PYTHON ?= python3
BIN := .venv/bin

.PHONY: run test lowest lint bench reproduce screenshots

run: .venv/run-ready
	$(BIN)/ragrid $(ARGS)

test: .venv/dev-ready
	$(BIN)/pytest -n 2 --dist worksteal $(ARGS)

# Each library at the lowest version that requirements.txt allows, with the tests that need no browser.
lowest:
	$(PYTHON) -m venv --clear .venv-lowest
	sed 's/>=\([^,]*\).*/==\1/' requirements.txt > .venv-lowest/pins.txt
	.venv-lowest/bin/pip install --quiet --constraint .venv-lowest/pins.txt --editable '.[dev]'
	.venv-lowest/bin/pytest -n 2 --dist worksteal --ignore tests/browser $(ARGS)

lint: .venv/dev-ready
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy

bench: .venv/dev-ready
	$(BIN)/python -m benchmarks.speed $(ARGS)

reproduce: .venv/run-ready
	$(BIN)/python -m benchmarks.reproduce $(ARGS)

screenshots: .venv/dev-ready
	$(BIN)/python -m tests.browser.screenshots

.venv/run-ready: pyproject.toml requirements.txt
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Ran-GrID needs Python 3.11 or later. Name one, as in: make run PYTHON=python3.12")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --editable .
	$(BIN)/python -m compileall -q app.py pages ragrid_core
	touch $@

.venv/dev-ready: .venv/run-ready
	$(BIN)/pip install --quiet --editable '.[dev]'
	touch $@
