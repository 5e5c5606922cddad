# Builds, tests and installs subcad. Everything uses Cargo's release profile, since each profile builds FLINT again.

PREFIX ?= /usr/local
LIBDIR ?= $(PREFIX)/lib
CARGO ?= cargo
PYTHON ?= python3
TARGET := $(abspath $(or $(CARGO_TARGET_DIR),target))

# NATIVE=1 builds for this processor alone, in a folder of its own.
ifeq ($(NATIVE):$(SUBCAD_NATIVE),1:)
TARGET := $(TARGET)/native
export CARGO_TARGET_DIR := $(TARGET)
export SUBCAD_NATIVE := 1
export RUSTFLAGS += -C target-cpu=native
endif

RELEASE := $(abspath $(TARGET)/$(CARGO_BUILD_TARGET)/release)
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
ABI := $(shell sed -n 's/^.define SUBCAD_ABI_VERSION //p' include/subcad.h)

# The C libraries, laid out as they are installed.
LIB := $(TARGET)/lib
VENV := $(TARGET)/venv
JULIA ?= $(or $(shell command -v julia),$(TARGET)/julia/julia)
NEED ?= sh bindings/c/need.sh
# FLINT's own `make install` would take our LIBDIR and DESTDIR for its own.
RUN_CARGO = env -u MAKEFLAGS -u DESTDIR $(CARGO) $(SITE)
# For our own crates alone, so that FLINT is not built again.
ASSERTING = $(foreach crate,subcad subcad-check,$(foreach check,debug-assertions overflow-checks,--config profile.release.package.$(crate).$(check)=true))
RUN_C = -Iinclude -L$(LIB) -lsubcad -Wl,-rpath,$(LIB)
PROGRAMS := $(RELEASE)/subcad $(RELEASE)/subcad-check
EXPORTS = $$(grep -o 'subcad_[a-z_]*(' include/subcad.h | tr -d '(' | sort -u)

# The shared library's name for the linker, for the loader, and in full.
ifeq ($(shell uname -s),Darwin)
SYSTEM := macos
SHARED := libsubcad.dylib
SONAME := libsubcad.$(ABI).dylib
SHARED_FILE := libsubcad.$(VERSION).dylib
LOADED_AS := @rpath/$(SONAME)
LINK_SHARED := -Wl,-install_name,$(LOADED_AS)
SITE := --config "env.CONFIG_SITE.value='$(CURDIR)/bindings/c/flint-host.site'"
export MACOSX_DEPLOYMENT_TARGET := 11.0
else
SYSTEM := linux
SHARED := libsubcad.so
SONAME := libsubcad.so.$(ABI)
SHARED_FILE := libsubcad.so.$(VERSION)
LOADED_AS := $(SONAME)
# With an unwinder of its own. A stop unwinds, and in a host that has loaded libunwind, as Julia may, libgcc_s aborts.
LINK_SHARED := -Wl,-soname,$(SONAME),-z,defs,--whole-archive,-lgcc_eh,--no-whole-archive
TAR_OWNER := --owner=0 --group=0
endif
DIST := subcad-$(VERSION)-$(subst arm64,aarch64,$(shell uname -m))-$(SYSTEM)

.PHONY: all program checker lib header demo licences install tarball dist wheel test test-rust test-install test-dist test-python test-julia test-released test-sage test-aarch64 check-platforms lint bench callers other overshoot fuzz figures venv julia

all: program lib

program:
	@$(NEED) build
	$(RUN_CARGO) build --release --locked

# `program` builds this too.
checker:
	@$(NEED) build
	$(RUN_CARGO) build --release --locked -p subcad-check

lib:
	@$(NEED) build
	$(RUN_CARGO) rustc --release --locked --lib --crate-type cdylib,staticlib -- --cfg subcad_c_library -C link-arg=$(LINK_SHARED) -C strip=debuginfo -C codegen-units=1
	@$(MAKE) --no-print-directory $(LIB)/$(SHARED) $(LIB)/libsubcad.a

$(LIB)/$(SHARED): $(RELEASE)/$(SHARED)
	mkdir -p $(LIB)
	install $< $(LIB)/$(SHARED_FILE)
	ln -sf $(SHARED_FILE) $(LIB)/$(SONAME)
	ln -sf $(SONAME) $@

# One object with only subcad_* left global, so that our GMP stays apart from the host's.
$(LIB)/libsubcad.a: $(RELEASE)/libsubcad.a
	mkdir -p $(LIB)
ifeq ($(SYSTEM),macos)
	$(CC) -r -nostdlib -o $(LIB)/subcad.o $< $$(printf -- '-Wl,-u,_%s ' $(EXPORTS)) -Wl,-exported_symbol,'_subcad_*'
else
	$(LD) -r --gc-sections --force-group-allocation -o $(LIB)/subcad.o $< $$(printf -- '-u %s ' $(EXPORTS))
	objcopy --strip-debug --remove-section=.llvmbc --remove-section=.llvmcmd --wildcard --keep-global-symbol='subcad_*' $(LIB)/subcad.o
endif
	rm -f $@ && $(AR) rcs $@ $(LIB)/subcad.o && rm $(LIB)/subcad.o

header:
	SUBCAD_WRITE_HEADER=1 $(RUN_CARGO) test --release --locked --test capi header
	$(PYTHON) bindings/generate.py

demo: lib
	$(CC) -o $(TARGET)/demo examples/quadrics.c $(RUN_C)
	$(TARGET)/demo

licences:
	@$(NEED) licences
	CARGO=$(CARGO) $(PYTHON) bindings/dist/licences.py $(TARGET)/licences

# The installed files find each other by relative paths, so the tree can be moved.
install: all licences
	for folder in bin include/subcad share/subcad share/doc/subcad; do install -d $(DESTDIR)$(PREFIX)/$$folder || exit; done
	install $(PROGRAMS) $(DESTDIR)$(PREFIX)/bin
	install -m 644 include/subcad.h bindings/cpp/subcad.hpp $(DESTDIR)$(PREFIX)/include
	install -m 644 bindings/cpp/subcad/*.hpp $(DESTDIR)$(PREFIX)/include/subcad
	install -m 644 bindings/maple/Subcad.mpl $(DESTDIR)$(PREFIX)/share/subcad
	install -m 644 README.md LICENSE-MIT LICENSE-APACHE $(DESTDIR)$(PREFIX)/share/doc/subcad
	cp -R $(TARGET)/licences $(DESTDIR)$(PREFIX)/share/doc/subcad
	install -d $(DESTDIR)$(LIBDIR)/pkgconfig $(DESTDIR)$(LIBDIR)/cmake/subcad
	@# Removed first, since a running program may have them mapped.
	for file in $(SHARED) $(SONAME) $(SHARED_FILE) libsubcad.a; do \
	    rm -f $(DESTDIR)$(LIBDIR)/$$file && cp -RP $(LIB)/$$file $(DESTDIR)$(LIBDIR) || exit; \
	done
	up=$$($(PYTHON) -c 'import os, sys; print(os.path.relpath(*sys.argv[1:]))' $(PREFIX) $(LIBDIR)) && \
	for file in pkgconfig/subcad.pc pkgconfig/subcad-static.pc cmake/subcad/subcadConfig.cmake cmake/subcad/subcadConfigVersion.cmake; do \
	    sed -e 's|@VERSION@|$(VERSION)|; s|@SHARED_FILE@|$(SHARED_FILE)|; s|@SONAME@|$(LOADED_AS)|' -e "s|@UP@|$$up|" \
	        bindings/c/$$(basename $$file).in > $(DESTDIR)$(LIBDIR)/$$file || exit; \
	done

tarball:
	rm -rf $(TARGET)/dist/$(DIST)
	$(MAKE) install DESTDIR= PREFIX=$(TARGET)/dist/$(DIST) LIBDIR=$(TARGET)/dist/$(DIST)/lib
	tar -C $(TARGET)/dist $(TAR_OWNER) -czf $(TARGET)/dist/$(DIST).tar.gz $(DIST)
	@echo "Wrote $(TARGET)/dist/$(DIST).tar.gz"

dist: venv
	MAKE="$(MAKE)" sh bindings/dist/build.sh $(TARGET)/dist $(VENV)

venv: $(VENV)/ready
$(VENV)/ready: bindings/python/requirements-dev.txt
	@$(NEED) python
	$(PYTHON) -m venv $(VENV)
	$(VENV)/bin/pip install --quiet --disable-pip-version-check -r $<
	touch $@

wheel: all venv
	rm -rf $(TARGET)/wheel
	SUBCAD_LIBRARY=$(LIB)/$(SHARED) $(VENV)/bin/python -m build --wheel --no-isolation --outdir $(TARGET)/wheel bindings/python

test: test-rust test-install test-python test-julia

test-rust: lib
	@$(NEED) test
	$(RUN_CARGO) test --release --locked $(ASSERTING)

test-install: all
	@$(NEED) test
	MAKE="$(MAKE)" sh capi-tests/install/run.sh

# Not part of `test`, since `dist` builds everything again with another compiler.
test-dist:
	@$(NEED) test
	sh bindings/dist/check.sh $(TARGET)/dist

# Runs against the installed wheel, not the source. The Maple module's tests use its ctypes.
test-python: wheel program
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --force-reinstall --no-deps $(TARGET)/wheel/*.whl
	SUBCAD_PROGRAM=$(RELEASE)/subcad $(VENV)/bin/pytest -q -p no:cacheprovider bindings/python/tests bindings/maple tests/test_docs.py \
	    tests/test_generated.py tests/test_layout.py tests/test_qepcad.py tests/test_script.py

# passagemath is a Sage that pip installs. It is large, so it has an environment of its own.
test-sage: wheel
	$(PYTHON) -m venv $(TARGET)/sage
	$(TARGET)/sage/bin/pip install --quiet --disable-pip-version-check --only-binary :all: pytest $(addprefix passagemath-,flint modules pari symbolics)
	$(TARGET)/sage/bin/pip install --quiet --disable-pip-version-check --force-reinstall --no-deps $(TARGET)/wheel/*.whl
	$(TARGET)/sage/bin/pytest -q -p no:cacheprovider bindings/python/tests/test_sage.py

julia:
	@test -x "$(JULIA)" || { $(NEED) julia && bash bindings/julia/get-julia $(TARGET)/julia; }

# Installs into a temporary $prefix, for the rest of a recipe's line. The colon keeps Julia's compiled library.
IN_PREFIX = prefix=$$(mktemp -d) && trap 'rm -rf $$prefix' EXIT && export JULIA_DEPOT_PATH=$$prefix/depot: && \
    $(MAKE) -s install DESTDIR= PREFIX=$$prefix LIBDIR=$$prefix/lib

test-julia: lib julia
	$(IN_PREFIX) && SUBCAD_LIBRARY=$$prefix/lib/$(SHARED) JULIA_NUM_THREADS=2 $(JULIA) --project=bindings/julia bindings/julia/test/runtests.jl \
	    $(if $(filter linux,$(SYSTEM)),&& sh bindings/julia/test/artifact.sh $(JULIA) $$prefix)

# CHECK runs clients that were written against the released interfaces. It takes a prefix, a Python and a Julia.
test-released: wheel julia
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --force-reinstall --no-deps $(TARGET)/wheel/*.whl
	$(IN_PREFIX) && $(CHECK) $$prefix $(VENV)/bin/python $(JULIA)

# Type-checks the crates for aarch64 Linux, macOS and Windows.
check-platforms: program
	@$(NEED) cross
	sh bindings/dist/platforms.sh check $(TARGET)

# Cross-builds, which builds FLINT again, and runs the C tests and the examples under qemu.
test-aarch64: program
	@$(NEED) cross
	sh bindings/dist/platforms.sh aarch64 $(TARGET)

lint: venv
	@$(NEED) build
	$(RUN_CARGO) fmt --all --check
	$(RUN_CARGO) clippy --release --locked --all-targets -- -D warnings
	$(VENV)/bin/ruff check --no-cache .
	$(VENV)/bin/ruff format --no-cache --check .
	$(VENV)/bin/mypy --strict --cache-dir $(TARGET)/mypy --config-file bindings/python/pyproject.toml bindings/python/src bindings/generate.py bindings/dist benchmarks examples

# PROBLEMS is a folder or files. BENCH has more options: see benchmarks/bench.py --help.
PROBLEMS ?= examples
built = $$(ls -dt $(RELEASE)/build/$(1)-sys-*/out | head -n 1)
# AGAINST is `native` or a commit. That is built too, and timed in turns with this build.
OTHER = $(TARGET)/$(if $(filter native,$(AGAINST)),native,at-$(AGAINST))
bench: lib callers $(if $(AGAINST),other)
	$(CC) -O2 -o $(TARGET)/bench-small benchmarks/small_call.c $(RUN_C) -I$(call built,flint3)/include \
	    -I$(call built,gmp-mpfr)/include $(call built,flint3)/lib/libflint.a -L$(call built,gmp-mpfr)/lib -lmpfr -lgmp -lm
	$(TARGET)/bench-small
	@$(MAKE) --no-print-directory overshoot
	$(PYTHON) benchmarks/bench.py --target $(TARGET) $(if $(AGAINST),--against $(OTHER)) $(BENCH) $(PROBLEMS)

callers: lib
	$(CC) -O2 -o $(TARGET)/bench-visit benchmarks/visit.c $(RUN_C)
	$(CC) -O2 -o $(TARGET)/bench-adjacency benchmarks/adjacency.c $(RUN_C)

other:
ifeq ($(AGAINST),native)
	$(MAKE) NATIVE=1 callers
else
	@# Outside the checkout, since Cargo would read our configuration too.
	test -d $(OTHER)/bindings || { source=$$(mktemp -d) && trap 'rm -rf $$source' EXIT && git archive $(AGAINST) | tar -x -C $$source && \
	    CARGO_TARGET_DIR=$(OTHER) $(MAKE) -C $$source lib && cp -R $$source/include $$source/bindings $(OTHER); }
	for caller in visit adjacency; do \
	    $(CC) -O2 -o $(OTHER)/bench-$$caller benchmarks/$$caller.c -I$(OTHER)/include -L$(OTHER)/lib -lsubcad -Wl,-rpath,$(OTHER)/lib \
	        $$(grep -q subcad_stream_fill $(OTHER)/include/subcad.h || echo -DCELL_BY_CELL) || exit; \
	done
endif

overshoot: lib
	$(CC) -O2 -o $(TARGET)/bench-overshoot benchmarks/overshoot.c $(RUN_C)
	$(PYTHON) benchmarks/large.py $(TARGET)/large
	$(TARGET)/bench-overshoot 0.3 50 1 $$(find benchmarks/runaway $(TARGET)/large $(PROBLEMS) -name '*.cad' -o -name '*.qe' -o -name '*.smt2' | sort)

FUZZ_SECONDS ?= 600
fuzz: lib
	SUBCAD_FUZZ_SECONDS=$(FUZZ_SECONDS) $(RUN_CARGO) test --release --locked $(ASSERTING) --test fuzz --test capi --test engine fuzz -- --nocapture

figures: program wheel
	$(VENV)/bin/pip install --quiet --disable-pip-version-check --force-reinstall --no-deps $(TARGET)/wheel/*.whl
	$(VENV)/bin/python examples/figures.py docs/figures
	$(VENV)/bin/python examples/branch_cuts.py docs/figures/branch-cuts.svg
