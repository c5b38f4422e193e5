PYTHON ?= python3
BIN := .venv/bin
INSTALL := -m pip install --quiet --disable-pip-version-check

.PHONY: demo test lint wheel-check benchmark

demo: .venv/installed
	$(BIN)/bycatch demo

test: .venv/installed-dev
	$(BIN)/pytest -n auto --dist loadfile

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqlfluff lint --processes 0 models tests/data python

# Installs the wheel in an environment of its own, and runs the demo outside the checkout.
wheel-check: .venv/installed-dev
	set -e; folder=$$(mktemp -d); trap 'rm -rf "$$folder"' EXIT; \
	$(BIN)/python -m build --outdir "$$folder" . > "$$folder/build.log"; \
	$(BIN)/python -m venv "$$folder/venv"; \
	"$$folder/venv/bin/python" $(INSTALL) --no-compile -c constraints.txt "$$folder"/*.whl; \
	cd "$$folder"; venv/bin/bycatch demo; test -s bycatch-demo/output/report.html

benchmark: .venv/installed-dev
	$(BIN)/python benchmarks/speed.py

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python $(INSTALL) -c constraints.txt -e .
	touch $@

# The old DuckDB is for the test that analysts' clients can open the warehouse.
.venv/installed-dev: .venv/installed
	$(BIN)/python $(INSTALL) -c constraints.txt -e ".[dev]"
	$(BIN)/python $(INSTALL) --no-deps --upgrade --target .venv/old-duckdb duckdb==1.1.3
	touch $@
