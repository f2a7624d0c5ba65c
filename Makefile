# `make help` lists the targets. Each installs what it needs.

BINARY := build/bin/forge-studio
TOOLS := $(CURDIR)/build/tools
TAGS := desktop,production,webkit2_41
GOLANGCI_LINT := $(TOOLS)/golangci-lint-v2.15.0
ACTIONLINT := $(TOOLS)/actionlint-v1.7.12
WAILS := $(TOOLS)/wails-v2.17.1
NODE_MODULES := frontend/node_modules/.package-lock.json
# The packages with assembly, and those that are built on it.
ENGINE := ./internal/recon/... ./internal/engine

# Property tests try the same cases in every run, unless another seed is given.
export RAPID_SEED ?= 1

ifeq ($(shell uname),Darwin)
export CGO_LDFLAGS += -framework UniformTypeIdentifiers
HAS_DISPLAY := yes
else
HAS_DISPLAY := $(DISPLAY)$(WAYLAND_DISPLAY)
endif

.PHONY: help run build dev test test-go test-engine test-window lint generate bench package clean setup-build setup-test
.NOTPARALLEL:

help:
	@sed -n 's/^\([a-z-]*\):.*## \(.*\)/  make \1\t\2/p' Makefile | expand -t 22

run: build ## build the app and open it with the sample scan; without a display, run `demo`
	$(BINARY) $(if $(HAS_DISPLAY),--sample,demo)

build: setup-build $(NODE_MODULES) ## write build/bin/forge-studio
	cd frontend && npm run build
	build/desktop.sh $(BINARY)

dev: setup-build $(WAILS) ## open the app with live reload
	$(WAILS) dev

test: test-go test-engine test-window ## run all tests

# -count=1: Go's test cache cannot see the binaries that tests build, nor the interpreters.
test-go: setup-test ## test the Go code, with the race detector
	go test -race -count=1 -timeout 20m ./...

test-engine: setup-test ## test the engine without its assembly, and for arm64
	go test -tags noasm $(ENGINE)
ifeq ($(shell uname -sm),Linux x86_64)
	CGO_ENABLED=0 GOARCH=arm64 go test -exec qemu-aarch64 $(ENGINE)
endif

test-window: setup-test build ## test the page alone, in a browser, and in the shipped window
	cd frontend && npm test
ifeq ($(shell uname),Linux)
	cd frontend && npm run e2e
endif

lint: setup-build $(NODE_MODULES) $(GOLANGCI_LINT) $(ACTIONLINT) ## run the linters and type checks
	$(GOLANGCI_LINT) run ./...
	$(GOLANGCI_LINT) run --build-tags $(TAGS) .
	$(ACTIONLINT)
	cd frontend && npm run lint && npm run typecheck

generate: ## write the TypeScript types of the Go types
	go generate ./internal/bridge

bench: setup-test build ## measure speed: beside BART, in a long queue, and in the window
	/usr/bin/python3 -B bench/compare.py $(BINARY)
	go test -run '^$$' -bench Queue ./internal/studio
	cd frontend && npm run bench

package: build ## write the installers and archives into build/bin
	build/package.sh

clean: ## delete what was built
	rm -rf build/bin frontend/dist/*

setup-build:
	@build/setup.sh build

setup-test:
	@build/setup.sh test

$(NODE_MODULES): frontend/package-lock.json
	cd frontend && npm ci --no-audit --no-fund

# $(call install,package) builds a Go tool at the version in the target's name.
install = GOBIN=$(TOOLS) go install $(1)@$(lastword $(subst -, ,$@)) && mv $(TOOLS)/$(notdir $(1)) $@

$(GOLANGCI_LINT):
	$(call install,github.com/golangci/golangci-lint/v2/cmd/golangci-lint)

$(ACTIONLINT):
	$(call install,github.com/rhysd/actionlint/cmd/actionlint)

$(WAILS):
	$(call install,github.com/wailsapp/wails/v2/cmd/wails)
