# The last release, built from git history into $(BUILD)/released/build.

RELEASED_COMMIT := 92147618d8d8cc48166dc4d8ce1b0e2c5d4a37bd
RELEASED := $(BUILD)/released

.PHONY: released-build test-released

# Its own flags and folder, whatever ours are. Without the history nothing is built.
released-build: ## Build the released commit, if git has it
	@if [ ! -f $(RELEASED)/Makefile ] && git cat-file -e $(RELEASED_COMMIT) 2>/dev/null; then \
		rm -rf $(RELEASED).part && mkdir -p $(RELEASED).part && \
		git archive $(RELEASED_COMMIT) | tar -x -C $(RELEASED).part && \
		mv $(RELEASED).part $(RELEASED); fi
	@if [ -f $(RELEASED)/Makefile ]; then $(MAKE) -s -C $(RELEASED) BUILD=build all; \
	else echo "Skipped: this checkout's git history lacks the released commit, $(RELEASED_COMMIT)."; fi

test-released: all released-build ## Run the released programs and suite against these
	@[ ! -f $(RELEASED)/Makefile ] || SHIKAKU_BUILD=$(abspath $(BUILD)) PYTHONPATH=tests/e2e \
		$(PYTHON) -B -m unittest discover -s tests/released $(UNITTEST_FLAGS)
