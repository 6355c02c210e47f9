.PHONY: lint-includes test-layers

lint: lint-includes
lint-includes: ## Check that no include points up the layers
	$(call say,LINT,includes) $(PYTHON) -B tests/layers/includes.py

test: test-layers
test-layers:
	$(call say,TEST,layers) $(PYTHON) -B -m unittest discover -s tests/layers
