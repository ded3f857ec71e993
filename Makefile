# make                 the libraries, the command and the plugins
# make example         build and run c_examples/knapsack.c
# make examples        the same for every C example
# make glpk            the same for the examples that need GLPK
# make scip            the same for SCIP, with its test; SCIP_PREFIX says where SCIP is
# make test            the Rust, C and C++ tests
# make valgrind        the C and C++ tests and examples under valgrind
# make header          regenerate the C headers
# make install         into $(DESTDIR)$(PREFIX)
# make dist            an archive in the layout of `make install`
# make bench           compare with other solvers; pass options in BENCH_ARGS
# make bench-ablation  what each search is worth; pass model files or folders in BENCH_ARGS
# make cliffs          search random models for slow ones; pass options in BENCH_ARGS
# make bench-pricing   the cost of one call, against GLPK and a textbook DP
# make bench-scip      SCIP with and without lowdim; needs PuLP
# make bench-python    the cost of one call from Python, where the package is installed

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
SCIP_HOSTS := $(addprefix $(OUT)/,c_examples/scip/scip_lowdim tests/scip/presolver benches/scip)
SCIP_PRICER := $(OUT)/c_examples/scip/bin_packing
C_TESTS := $(call programs,tests/c/*.c tests/c/*.cpp)
HEADERS := $(wildcard include/* c_examples/*.h c_examples/*/*.h tests/c/*.h)

run = @set -e; for program in $(1); do echo "== $$program"; $(2) "$$program"; done

.PHONY: build example examples glpk scip test test-rust test-c valgrind header install dist bench \
  bench-ablation bench-pricing bench-scip bench-python cliffs clean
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

scip: $(SCIP_HOSTS) $(SCIP_PRICER)
	$(call run,$(OUT)/tests/scip/presolver $(SCIP_PRICER))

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

cliffs: build
	bench/run cliffs $(BENCH_ARGS)

bench-pricing: $(OUT)/benches/pricing
	@$<

bench-scip: $(OUT)/benches/scip
	python3 benches/scip_models.py $(OUT)/scip_models
	$< 10 $(OUT)/scip_models/few_rows/*.mps
	$< 10 $(OUT)/scip_models/many_rows/*.mps

bench-python: build
	@mkdir -p $(OUT)
	$(CC) -std=c99 $(WARNINGS) $(CFLAGS) -Iinclude -shared -fPIC benches/python_call.c \
	  -o $(OUT)/python_call.$(SO) -L$(BUILT) -Wl,-rpath,'$(ORIGIN)/..' -llowdim
	python3 benches/python_call.py $(OUT)/python_call.$(SO)

clean:
	$(CARGO) clean

# Each program finds the library relative to itself, so the checkout can move.
up_to_built = $(subst / ,/,$(patsubst %,../,$(subst /, ,c/$(*D))))
LINK = -o $@ -L$(BUILT) -Wl,-rpath,'$(ORIGIN)/$(up_to_built)' $(LDFLAGS) -llowdim $(LDLIBS) -lm -pthread

$(GLPK_EXAMPLES) $(OUT)/benches/pricing: LDLIBS += -lglpk

$(SCIP_HOSTS): c_examples/scip/presol_lowdim.c
$(SCIP_HOSTS) $(SCIP_PRICER): LDLIBS += -lscip $(if $(SCIP_PREFIX),$(SCIP_PATHS))
SCIP_PATHS = -isystem $(SCIP_PREFIX)/include -L$(SCIP_PREFIX)/lib -Wl,-rpath,$(SCIP_PREFIX)/lib

$(OUT)/%: %.c $(HEADERS) | build
	@mkdir -p $(@D)
	$(CC) -std=c99 $(WARNINGS) $(CFLAGS) -Iinclude $(filter %.c,$^) $(LINK)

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
