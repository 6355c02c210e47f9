# Each tests/secrets/NAME.c is a program that marks secrets as uninitialised memory, so that a checker
# reports any branch or address that depends on one. It takes its back end from SHIKAKU_BACKEND.

SECRET_CHECKS ?= $(patsubst tests/secrets/%.c,%,$(sort $(wildcard tests/secrets/*.c)))
LEAK_FOUND := 99
SECRET_GOALS := $(SECRET_CHECKS:%=keeps-secrets-%) notices-a-leak

.PHONY: secrets-valgrind secrets-msan notices-a-leak

secrets-valgrind: ## Check that the portable back end is constant time, under Valgrind
	$(MAKE) BUILD=$(BUILD)/valgrind CPPFLAGS='$(CPPFLAGS) -DCHECK_SECRETS_WITH_VALGRIND' \
		CFLAGS='$(CFLAGS) -gdwarf-4' \
		CHECKER='SHIKAKU_BACKEND=portable valgrind -q --error-exitcode=$(LEAK_FOUND)' $(SECRET_GOALS)

# Fortified calls would go round MemorySanitizer's view of the C library. It cannot see into
# libsodium or protobuf-c either, so it checks only the arithmetic: the rest is as under Valgrind.
secrets-msan: ## Check that the ifma back end is constant time, under MemorySanitizer (needs clang)
	@if grep -qs avx512ifma /proc/cpuinfo; then \
		$(MAKE) BUILD=$(BUILD)/msan CC=clang CPPFLAGS='$(CPPFLAGS) -DCHECK_SECRETS_WITH_MSAN' \
			CFLAGS='-O3 -g -fsanitize=memory' \
			CHECKER='SHIKAKU_BACKEND=ifma MSAN_OPTIONS=exitcode=$(LEAK_FOUND)' \
			keeps-secrets-arithmetic notices-a-leak; \
	else \
		echo "Skipped: this CPU lacks AVX-512 IFMA."; \
	fi

$(BUILD)/secrets/%: $(BUILD)/obj/tests/secrets/%.o $(TESTED_LIBS)
	@mkdir -p $(@D)
	$(LINK)

keeps-secrets-%: $(BUILD)/secrets/%
	$(CHECKER) $<

notices-a-leak: $(BUILD)/secrets/arithmetic
	$(CHECKER) $< leak >/dev/null 2>&1; test $$? = $(LEAK_FOUND)
