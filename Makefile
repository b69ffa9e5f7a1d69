PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt
# Many tests start a process, which would compile the source anew where Python may not keep bytecode.
PYTEST := $(BIN)/python -m compileall -q reportgen && $(BIN)/pytest -n auto --dist worksteal

.PHONY: reports test test-all quick lint bench validation lowest libraries clean

reports: libraries $(VENV)/installed
	$(BIN)/reportgen build cases --lang both

test: SELECT := -m "not exhaustive"
test test-all: libraries lint
	@sh scripts/system-packages.sh browser
	$(PYTEST) $(SELECT)
	$(BIN)/reportgen build cases/published --strict --output $(VENV)/published

quick: lint
	$(PYTEST) -m "not pdf and not slow and not exhaustive"

lint: $(VENV)/installed-for-tests
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

bench: libraries $(VENV)/installed-for-tests
	$(BIN)/python -m benchmarks.speed
	$(BIN)/python -m benchmarks.networks speed
	@sh scripts/system-packages.sh browser
	$(BIN)/python -m benchmarks.page

validation: $(VENV)/installed-for-tests
	$(BIN)/python benchmarks/validation.py
	$(BIN)/python -m benchmarks.band
	$(BIN)/python -m benchmarks.transients
	$(BIN)/python -m benchmarks.verdicts
	$(BIN)/python -m benchmarks.networks

lowest: libraries
	@sh scripts/system-packages.sh venv $(PYTHON)
	sh scripts/lowest.sh $(PYTHON) $(VENV)/lowest

libraries:
	@sh scripts/system-packages.sh pdf

$(VENV)/installed: pyproject.toml constraints.txt
	@$(PYTHON) -c 'import sys; sys.version_info >= (3, 11) or sys.exit("Python 3.11 or newer is needed: make PYTHON=python3.12")'
	@sh scripts/system-packages.sh venv $(PYTHON)
	$(PYTHON) -m venv $(VENV)
	$(INSTALL) --editable .
	@touch $@

$(VENV)/installed-for-tests: $(VENV)/installed
	$(INSTALL) --editable '.[test]'
	@touch $@

clean:
	rm -rf $(VENV)
