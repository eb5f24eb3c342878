PYTHON ?= python3
BIN := .venv/bin
CATALOGUE := config/locale/ru/LC_MESSAGES/django.po
SCRATCH := LAKMUS_HOME=$(CURDIR)/.venv/scratch

.PHONY: run test test-services lint test-install messages

run: .venv/installed
	$(BIN)/lakmus demo $(if $(PORT),--port $(PORT))

test: .venv/installed
	$(BIN)/pytest -n auto --dist loadscope

# The tests that use a database or real processes, on PostgreSQL and Redis servers of their own.
test-services: .venv/installed
	$(BIN)/python -m tests.support.services $(BIN)/pytest -n auto --dist loadscope -m 'stateful and not install'

# Installs the wheel and a git checkout into new environments, so it needs a package index.
test-install: .venv/installed
	$(BIN)/pytest -m install

lint: .venv/installed
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(SCRATCH) $(BIN)/mypy
	$(BIN)/lint-imports --no-logo
	$(SCRATCH) $(BIN)/python manage.py makemigrations --check --dry-run

# Adds new strings to the Russian catalogue. Needs GNU gettext.
messages: .venv/installed
	$(SCRATCH) $(BIN)/python manage.py makemessages --locale ru --no-location --no-wrap \
		--no-obsolete --ignore tests --ignore benchmarks --ignore docs --ignore constraints.txt

# Installing also compiles the catalogue.
.venv/installed: pyproject.toml constraints.txt $(CATALOGUE)
	@$(PYTHON) -c 'import sys; sys.exit(sys.version_info < (3, 11) and "Lakmus needs Python 3.11+")'
	test -x $(BIN)/pip || $(PYTHON) -m venv .venv
	$(BIN)/pip install --quiet --constraint constraints.txt --editable '.[dev]'
	touch $@
