PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: examples test bench reference

examples: $(INSTALLED)
	$(BIN)/ssi run config/raft.yaml config/square.yaml config/point_force.yaml config/row.yaml config/two_footings.yaml
	@echo "Open $(CURDIR)/results/index.html"

test: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses auto

bench: $(INSTALLED)
	$(BIN)/python benchmarks/impedance.py
	$(BIN)/python benchmarks/groups.py

reference: $(INSTALLED)
	$(BIN)/python -m ssi_models._study.reference docs

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
