.PHONY: vectors

vectors: $(BUILD)/generate-vectors ## Write fresh test vectors into build/vectors
	mkdir -p $(BUILD)/vectors && cd $(BUILD)/vectors && $(abspath $<)

$(BUILD)/generate-vectors: $(BUILD)/obj/tests/vectors/generate.o $(TESTED_LIBS)
	$(LINK)
