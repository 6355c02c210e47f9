QUITTER := $(BUILD)/tests/quitter

.PHONY: load

load: all $(QUITTER) ## Put the daemons under load on loopback, and report how they do
	SHIKAKU_BUILD=$(abspath $(BUILD)) PYTHONPATH=tests/e2e $(PYTHON) -B tests/load/load.py

$(QUITTER): $(BUILD)/obj/tests/load/quitter.o $(TESTED_LIBS)
	@mkdir -p $(@D)
	$(LINK)

e2e-test_abuse e2e-test_records: $(QUITTER)
