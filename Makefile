PYTHON ?= python3
BIN := .venv/bin
LOWEST ?= .venv-lowest
PIP := -m pip --quiet --disable-pip-version-check

# Packages are compiled on first use, and the tests start Python many times.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: demo test test-slow test-lowest lint wheel-check benchmark docs

demo: .venv/installed
	$(BIN)/bycatch demo

test: .venv/installed-dev
	$(BIN)/pytest -n auto --dist loadfile -m "not slow"

test-slow: .venv/installed-dev
	$(BIN)/pytest -n auto --dist loadfile -m slow

# The tests, with the oldest version of each library that pyproject.toml allows. TESTS selects some.
TESTS ?= -n auto --dist loadfile
test-lowest: $(LOWEST)/installed
	$(LOWEST)/bin/pytest $(TESTS)

lint: .venv/installed-dev
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/sqlfluff lint --processes 0 models tests/data python

# Writes the manual's tables of checks, settings and relations. A test fails if they are stale.
docs: .venv/installed
	$(BIN)/python docs/generate.py

# Installs the wheel in an environment of its own, and runs two demos outside the checkout.
wheel-check:
	set -e; folder=$$(mktemp -d); trap 'rm -rf "$$folder"' EXIT; \
	$(PYTHON) -m venv "$$folder/venv"; \
	"$$folder/venv/bin/python" $(PIP) wheel --no-deps --wheel-dir "$$folder" .; \
	"$$folder/venv/bin/python" $(PIP) install --no-compile -c constraints.txt "$$folder"/*.whl; \
	cd "$$folder"; venv/bin/bycatch demo; test -s bycatch-demo/output/report.html; \
	venv/bin/bycatch demo --example trawl trawl; test -s trawl/output/report.html

benchmark: .venv/installed-dev
	$(BIN)/python benchmarks/speed.py

.venv/installed: pyproject.toml constraints.txt
	$(PYTHON) -m venv .venv
	$(BIN)/python $(PIP) install -c constraints.txt -e .
	touch $@

# The old DuckDB is for the test that analysts' clients can open the warehouse.
.venv/installed-dev: .venv/installed
	$(BIN)/python $(PIP) install --no-compile -c constraints.txt -e ".[dev]"
	$(BIN)/python $(PIP) install --no-deps --upgrade --target .venv/old-duckdb duckdb==1.1.3
	touch $@

# Each `"name>=version` of pyproject.toml becomes a pin.
$(LOWEST)/installed: pyproject.toml
	$(PYTHON) -m venv --clear $(LOWEST)
	grep -oE '"[A-Za-z0-9_.-]+>=[0-9.]+' pyproject.toml | sed 's/"//; s/>=/==/' > $(LOWEST)/pins.txt
	$(LOWEST)/bin/python $(PIP) install --no-compile -c $(LOWEST)/pins.txt -e ".[test]"
	touch $@
