PYTHON ?= python3
BIN := .venv/bin

# Workers are the parallelism; BLAS threads on top of them only compete for the cores.
export OPENBLAS_NUM_THREADS ?= 1

.PHONY: run test lint pins

# make run [HOST=0.0.0.0] [PORT=8000]
run: .venv/run.stamp
	@exec $(BIN)/hitwatch serve $(if $(HOST),--host "$(HOST)") $(if $(PORT),--port "$(PORT)")

# make test [ARGS="tests/models -k isps"]
test: .venv/dev.stamp
	$(BIN)/python -m pytest --numprocesses 2 --dist loadfile $(ARGS)

lint: .venv/dev.stamp
	$(BIN)/ruff check
	$(BIN)/ruff format --check
	$(BIN)/mypy
	$(BIN)/lint-imports
	npx --yes @biomejs/biome@2.6.11 lint --error-on-warnings

# Pins the newest versions that pyproject.toml allows. Use the image's Python, 3.11, on Linux.
pins:
	$(PYTHON) -m venv --clear build/pins
	build/pins/bin/pip install --quiet --upgrade --upgrade-strategy eager .
	build/pins/bin/pip list --format freeze --exclude hitwatch --exclude pip > requirements.txt

.venv/run.stamp: pyproject.toml requirements.txt
	@echo "Installing into .venv. This takes a minute or two the first time."
	$(PYTHON) -m venv .venv
	$(BIN)/python -m pip install --quiet --constraint requirements.txt --editable .
	@touch $@

.venv/dev.stamp: .venv/run.stamp
	$(BIN)/python -m pip install --quiet --constraint requirements.txt --editable ".[dev]"
	@touch $@
