ROGUE := $(BUILD)/tests/rogue

.PHONY: load

load: all $(ROGUE) ## Put the daemons under load on loopback, and report how they do
	SHIKAKU_BUILD=$(abspath $(BUILD)) PYTHONPATH=tests/e2e $(PYTHON) -B tests/load/load.py

$(ROGUE): $(BUILD)/obj/tests/load/rogue.o $(TESTED_LIBS)
	@mkdir -p $(@D)
	$(LINK)

e2e-test_abuse e2e-test_records: $(ROGUE)
