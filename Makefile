PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: examples test bench reference

examples: $(INSTALLED)
	$(BIN)/ssi run $$(sed -n 's/^  - //p' config/config.yaml)
	@echo "Open $(CURDIR)/results/index.html"

test: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses auto

bench: $(INSTALLED)
	$(BIN)/python benchmarks/impedance.py
	$(BIN)/python benchmarks/groups.py
	$(BIN)/python benchmarks/embedded.py
	$(BIN)/python benchmarks/strip.py
	$(BIN)/python benchmarks/sh_wall.py
	$(BIN)/python benchmarks/macro_element.py

reference: $(INSTALLED)
	$(BIN)/python -m ssi_models._study.reference docs

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
