.PHONY: bench

bench: all released-build ## Measure whole proofs against their targets; BENCH picks parts
	@SHIKAKU_BUILD=$(abspath $(BUILD)) SHIKAKU_RELEASED=$(abspath $(RELEASED))/build \
		PYTHONPATH=tests/e2e $(PYTHON) -B tests/bench/bench.py $(BENCH)
