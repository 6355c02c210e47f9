# The Python peer, against the C programs, the vectors and the conformance suite.

INTEROP := SHIKAKU_BUILD=$(abspath $(BUILD)) $(PYTHON) -B

.PHONY: interop

test: interop

interop: all ## Prove between the C programs and the Python peer, and print the matrix
	@$(INTEROP) tests/interop/matrix.py
