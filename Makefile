# These need only Python 3.11 or later. PDFs also need Pango, or else Chrome, Edge or Chromium.
PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/installed

.PHONY: demo scan-demo desk test lint setup

demo: $(INSTALLED)
	@$(BIN)/python examples/demo/run.py demo

scan-demo: $(INSTALLED)
	@$(BIN)/python -m examples.paper.sample scan-demo

# As the files to double-click do. `make desk FOLDER=midterm` opens that folder.
desk:
	@$(PYTHON) launcher/start.py $(if $(FOLDER),"$$FOLDER")

test: $(INSTALLED)
	$(BIN)/python -m pytest -q -rs -n auto

lint: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

setup: $(INSTALLED)

$(INSTALLED): pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --disable-pip-version-check -c constraints.txt -e ".[dev]"
	@touch $@
