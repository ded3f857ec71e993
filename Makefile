# make                 the libraries, the command and the plugins
# make example         build and run c_examples/knapsack.c
# make examples        the same for every C example
# make glpk            the same for the examples that need GLPK
# make test            the Rust, C and C++ tests
# make valgrind        the C and C++ tests and examples under valgrind
# make header          regenerate the C headers
# make install         into $(DESTDIR)$(PREFIX)
# make dist            an archive in the layout of `make install`
# make bench           compare with other solvers; pass options in BENCH_ARGS
# make bench-ablation  what each search is worth; pass model files or folders in BENCH_ARGS
# make bench-pricing   the cost of one call, against GLPK and a textbook DP

PREFIX ?= /usr/local
PROFILE ?= release
CARGO ?= cargo
CARGO_TARGET_DIR ?= target
OBJCOPY ?= objcopy
CFLAGS ?= -O2 -g
CXXFLAGS ?= -O2 -g
WARNINGS ?= -Wall -Wextra -Wpedantic -Wshadow

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
BUILT := $(CARGO_TARGET_DIR)/$(patsubst dev,debug,$(PROFILE))
OUT := $(BUILT)/c

ifeq ($(shell uname -s),Darwin)
  SO := dylib
  SONAME := liblowdim.1.dylib
  ORIGIN := @loader_path
else
  SO := so
  SONAME := liblowdim.so.1
  ORIGIN := $$ORIGIN
endif

programs = $(addprefix $(OUT)/,$(basename $(wildcard $(1))))
EXAMPLES := $(call programs,c_examples/*.c c_examples/*.cpp)
GLPK_EXAMPLES := $(call programs,c_examples/glpk/*.c)
C_TESTS := $(call programs,tests/c/*.c tests/c/*.cpp)
HEADERS := $(wildcard include/* c_examples/*.h c_examples/glpk/*.h tests/c/*.h)

run = @set -e; for program in $(1); do echo "== $$program"; $(2) "$$program"; done

.PHONY: build example examples glpk test test-rust test-c valgrind header install dist bench \
  bench-ablation bench-pricing clean
.DELETE_ON_ERROR:

build:
	$(CARGO) build --locked --profile $(PROFILE)
	@ln -sf liblowdim.$(SO) $(BUILT)/$(SONAME)

example: $(OUT)/c_examples/knapsack
	@$<

examples: $(EXAMPLES)
	$(call run,$^)

glpk: $(GLPK_EXAMPLES)
	$(call run,$^)

test: test-rust test-c

test-rust:
	$(CARGO) test --locked --workspace

test-c: $(C_TESTS) $(EXAMPLES)
	$(call run,$^)

valgrind: $(C_TESTS) $(EXAMPLES)
	$(call run,$^,LOWDIM_TEST_LIGHT=1 valgrind --quiet --fair-sched=yes --error-exitcode=1 \
	  --leak-check=full)

header:
	LOWDIM_REWRITE_HEADERS=1 $(CARGO) test --locked --test headers

bench: build
	bench/run $(BENCH_ARGS)

bench-ablation: build
	python3 -B bench/ablation.py --lowdim $(BUILT)/lowdim $(BENCH_ARGS)

bench-pricing: $(OUT)/benches/pricing
	@$<

clean:
	$(CARGO) clean

# Each program finds the library relative to itself, so the checkout can move.
up_to_built = $(subst / ,/,$(patsubst %,../,$(subst /, ,c/$(*D))))
LINK = -o $@ -L$(BUILT) -Wl,-rpath,'$(ORIGIN)/$(up_to_built)' $(LDFLAGS) -llowdim $(LDLIBS) -lm -pthread

$(GLPK_EXAMPLES) $(OUT)/benches/pricing: LDLIBS += -lglpk

$(OUT)/%: %.c $(HEADERS) | build
	@mkdir -p $(@D)
	$(CC) -std=c99 $(WARNINGS) $(CFLAGS) -Iinclude $< $(LINK)

$(OUT)/%: %.cpp $(HEADERS) | build
	@mkdir -p $(@D)
	$(CXX) -std=c++17 $(WARNINGS) $(CXXFLAGS) -Iinclude $< $(LINK)

# `sudo make install` may have no cargo on its path, and then takes what `make` has built.
install: $(if $(shell command -v $(CARGO)),build)
	VERSION=$(VERSION) SO=$(SO) SONAME=$(SONAME) LD="$(LD)" OBJCOPY="$(OBJCOPY)" \
	  packaging/install $(BUILT) "$(DESTDIR)$(PREFIX)"

DIST = lowdim-$(VERSION)-$(shell rustc -vV | sed -n 's/^host: //p')

dist:
	rm -rf $(CARGO_TARGET_DIR)/dist/$(DIST)
	$(MAKE) install DESTDIR= PREFIX=$(CARGO_TARGET_DIR)/dist/$(DIST)
	packaging/third-party-licences > $(CARGO_TARGET_DIR)/dist/$(DIST)/share/doc/lowdim/THIRD-PARTY
	cd $(CARGO_TARGET_DIR)/dist && tar --owner=0 --group=0 -czf $(DIST).tar.gz $(DIST) && rm -r $(DIST)
