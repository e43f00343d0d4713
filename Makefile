BIN := .venv/bin
DEMO := runs/demo
# The tests whose subject is C, or that drive it hardest.
C_TESTS := $(addprefix tests/engine/test_,program.py compiler.py game.py configurations.py rows.py) \
	tests/methods/mining/test_lcm.py tests/methods/mining/test_cmim.py \
	tests/methods/greene/test_board_ratings.py tests/methods/greene/test_move_choice.py \
	tests/learning/test_descent.py tests/learning/test_linear.py tests/othello/test_players.py \
	tests/fuzzing/test_extensions.py

.PHONY: setup demo test-setup test test-long test-install test-oldest coverage sanitize lint format lock

setup:
	@scripts/setup.sh

demo: setup
	$(BIN)/zenith run othello --out $(DEMO) --jobs 2 $(if $(wildcard $(DEMO)/run.json),--resume)

test-setup: setup
	@scripts/test-setup.sh

test: test-setup
	$(BIN)/pytest -q -n 2 --dist worksteal -m "not long"

test-long: test-setup
	$(BIN)/pytest -q -n 2 --dist worksteal -m long

test-install: setup
	scripts/test-install.sh

test-oldest: setup
	scripts/test-oldest.sh

coverage: test-setup
	$(BIN)/pytest -q -n 2 --dist worksteal --cov zenith --cov-branch --cov-report term-missing:skip-covered

# Two long tests of the expert's strength reach no C that its other tests do not.
sanitize: setup
	scripts/sanitize.sh -q -n 2 --dist worksteal $(C_TESTS) -k "not rank_as and not published"

lint: setup
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/mypy
	$(BIN)/lint-imports

format: setup
	$(BIN)/ruff check --fix-only .
	$(BIN)/ruff format .

lock: setup
	scripts/lock.sh
