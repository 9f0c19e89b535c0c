PYTHON ?= python3
BIN := .venv/bin
INSTALLED := .venv/.installed

.PHONY: examples test test-cluster bench validation reference

examples: $(INSTALLED)
	$(BIN)/ssi run $$(sed -n 's/^  - //p' config/config.yaml)
	@echo "Open $(CURDIR)/results/index.html"

test: $(INSTALLED)
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports
	$(BIN)/pytest --numprocesses auto --dist loadgroup

test-cluster: $(INSTALLED)
	$(BIN)/python -m pip install --quiet --editable ".[slurm]"
	tests/cluster/one_node.sh $(BIN)/pytest tests/cluster

bench: $(INSTALLED)
	$(BIN)/python -m pip install --quiet --editable ".[bench]"
	$(BIN)/python benchmarks/page.py docs/benchmarks.md

validation: $(INSTALLED)
	$(BIN)/python benchmarks/page.py docs/validation.md

reference: $(INSTALLED)
	$(BIN)/python -m ssi_models._study.reference docs

$(INSTALLED): pyproject.toml
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --editable ".[dev]"
	touch $@
