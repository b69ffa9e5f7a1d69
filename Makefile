PYTHON ?= python3
VENV := .venv
BIN := $(VENV)/bin
INSTALL := $(BIN)/python -m pip install --quiet --disable-pip-version-check --constraint constraints.txt

.PHONY: reports test bench validation libraries clean

reports: libraries $(VENV)/installed
	$(BIN)/reportgen build cases --lang both

test: libraries $(VENV)/installed-for-tests
	@sh scripts/system-packages.sh browser
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest -n auto
	$(BIN)/reportgen build cases/published --strict --output $(VENV)/published

bench: libraries $(VENV)/installed
	$(BIN)/python benchmarks/speed.py

validation: $(VENV)/installed
	$(BIN)/python benchmarks/validation.py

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
