.PHONY: bench

bench: all ## Measure whole proofs against their targets; BENCH picks parts, such as "cover latency"
	@SHIKAKU_BUILD=$(abspath $(BUILD)) PYTHONPATH=tests/e2e $(PYTHON) -B tests/bench/bench.py $(BENCH)
