PYTHON ?= python3
BIN := .venv/bin
ASSESSMENTS ?= ../shared/assessments
PDFS ?= $(ASSESSMENTS)/retypeset

.PHONY: run setup test lint format typecheck extracted examples reference bench mutants lock

run: setup
	$(BIN)/cltbase dashboard

setup: .venv/installed
	@# Editors and checkers cannot follow the editable install, so they are shown the package as a folder of links.
	@rm -rf .package && mkdir -p .package/cltbase
	@ln -s $(CURDIR)/cltbase/* $(addprefix $(CURDIR)/,model pipeline db design dashboard) .package/cltbase/

.venv/installed: pyproject.toml requirements.lock
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "cltbase needs Python 3.11 or newer: make PYTHON=python3.11")'
	$(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --require-hashes --no-deps -r requirements.lock
	$(BIN)/pip install --quiet --no-deps --no-build-isolation -e .
	touch $@

test: setup
	$(BIN)/pytest -n auto --dist loadfile

lint: setup typecheck
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	cd .package && ../$(BIN)/lint-imports ../pyproject.toml --no-cache --no-logo

format: setup
	$(BIN)/ruff check --fix-only --quiet .
	$(BIN)/ruff format --quiet .

typecheck: setup
	cd .package && ../$(BIN)/mypy --config-file ../pyproject.toml --cache-dir ../.mypy_cache -p cltbase

extracted: setup
	$(BIN)/python scripts/bundle.py $(ASSESSMENTS)/text

examples: setup
	$(BIN)/python examples/make_examples.py

reference: setup
	$(BIN)/python scripts/reference.py

bench: setup
	$(BIN)/python -m compileall -q cltbase model pipeline db design dashboard
	$(BIN)/python -m benchmarks $(PDFS)

mutants: setup
	$(BIN)/pip install --quiet --no-build-isolation -e '.[mutants]'
	$(BIN)/python scripts/mutants.py

lock: setup
	$(BIN)/pip install --quiet uv
	$(BIN)/uv pip compile --quiet --universal --generate-hashes --no-header --no-annotate --python-version 3.11 \
		--extra dev --extra ocr pyproject.toml -o requirements.lock
