# The Python peer, against the C programs, the vectors and the conformance suite.

INTEROP := SHIKAKU_BUILD=$(abspath $(BUILD)) $(PYTHON) -B

.PHONY: interop interop-vectors interop-conformance

test: interop interop-vectors interop-conformance

interop: all ## Prove between the C programs and the Python peer, and print the matrix
	@$(INTEROP) tests/interop/matrix.py

interop-vectors: ## Check the vectors and stored transcripts with the Python peer
	$(INTEROP) -m unittest discover -s tests/interop -p test_vectors.py

interop-conformance: all ## Run shikaku-conform on the Python peer, whole and with each check removed
	$(INTEROP) -m unittest discover -s tests/interop -p test_conformance.py
