BUILD ?= build
CFLAGS ?= -O2 -g
WARNINGS = -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wstrict-prototypes \
	-Wmissing-prototypes -Wcast-qual -Wwrite-strings -Wformat=2 -Wundef -Wvla
# The error bounds count every rounding, so the compiler may not fuse any.
CG_CFLAGS = -std=c11 -D_XOPEN_SOURCE=700 -D_DEFAULT_SOURCE -ffp-contract=off -pthread \
	-Ilibcore $(WARNINGS)
LIBS = -lgmp -lm -pthread

objects = $(patsubst %.c,$(BUILD)/obj/%.o,$(wildcard $(1)))
TOOLS = $(patsubst cmd/%.c,$(BUILD)/bin/%,$(wildcard cmd/cg-*.c))
PROPERTY_TESTS = $(patsubst tests/property/%.c,$(BUILD)/tests/%,$(wildcard tests/property/*.c))

.PHONY: all check clean
.SECONDARY:
all: $(TOOLS) $(BUILD)/libcg.a

$(BUILD)/obj/%.o: %.c
	@mkdir -p $(@D)
	$(CC) $(CG_CFLAGS) $(CPPFLAGS) $(CFLAGS) -MMD -MP -c -o $@ $<
$(BUILD)/obj/cmd/%.o: CG_CFLAGS += -Icmd
$(BUILD)/obj/tests/%.o: CG_CFLAGS += -Itests

$(BUILD)/libcg.a: $(call objects,libcore/*/*.c)
$(BUILD)/libcmd.a: $(call objects,cmd/*/*.c)
$(BUILD)/libsupport.a: $(call objects,tests/support/*.c)
$(BUILD)/%.a:
	@mkdir -p $(@D)
	rm -f $@ && $(AR) rcs $@ $^

$(BUILD)/bin/%: $(BUILD)/obj/cmd/%.o $(BUILD)/libcmd.a $(BUILD)/libcg.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

$(BUILD)/tests/%: $(BUILD)/obj/tests/property/%.o $(BUILD)/libsupport.a $(BUILD)/libcg.a
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(LDFLAGS) -o $@ $^ $(LIBS)

check: all $(PROPERTY_TESTS)
	CG_BUILD=$(abspath $(BUILD)) bats tests

clean:
	rm -rf $(BUILD)

-include $(shell find $(BUILD)/obj -name '*.d' 2>/dev/null)
