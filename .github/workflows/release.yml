# Tests every change, and publishes a tag. docs/releasing.md lists the secrets.
name: Test and release

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

defaults:
  run:
    shell: bash

env:
  UPDATE_REPOSITORY: ${{ github.repository }}
  UPDATE_PUBLIC_KEY: ${{ vars.UPDATE_PUBLIC_KEY }}

jobs:
  test-linux:
    runs-on: ubuntu-latest
    timeout-minutes: 60
    container: { image: "golang:1.26-bookworm", options: --init --shm-size 1g }
    env: { GOFLAGS: -buildvcs=false }
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with: { node-version: 22 }
      - uses: julia-actions/setup-julia@v2
        with: { version: "1" }
      - run: .ci/run

  test-others:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 40
    steps:
      - run: git config --global core.autocrlf false
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with: { go-version-file: go.mod }
      - uses: actions/setup-python@v6
        with: { python-version: "3.13" }
      - uses: julia-actions/setup-julia@v2
        with: { version: "1" }
      - run: python -m pip install numpy nibabel
      - run: go vet -tags desktop,production ./...
      - name: Test what needs none of Debian's tools
        run: >-
          go test ./build/... ./internal/backend/... ./internal/recon/... ./internal/update/... ./internal/workflow/...
      - name: Reconstruct the sample
        run: go run . demo

  package-linux-windows:
    if: github.ref_type == 'tag'
    needs: [test-linux, test-others]
    runs-on: ubuntu-latest
    # Its C library is the oldest that the .deb and the .rpm run on.
    container: golang:1.26-bookworm
    env: { GOFLAGS: -trimpath -buildvcs=false }
    steps:
      - uses: actions/checkout@v5
      - name: Hold the tag against the version
        run: test "v$(go run ./build/release version)" = "$GITHUB_REF_NAME"
      - uses: actions/setup-node@v5
        with: { node-version: 22 }
      - run: make build
      - run: build/package.sh linux windows archives
        env:
          ARCHIVE_SYSTEMS: linux windows
          WINDOWS_CERTIFICATE: ${{ secrets.WINDOWS_CERTIFICATE }}
          WINDOWS_CERTIFICATE_PASSWORD: ${{ secrets.WINDOWS_CERTIFICATE_PASSWORD }}
          WINDOWS_TIMESTAMP_URL: ${{ vars.WINDOWS_TIMESTAMP_URL }}
      - uses: actions/upload-artifact@v4
        with: { name: linux-windows, path: "build/bin/forge-studio*_*", if-no-files-found: error }

  package-macos:
    if: github.ref_type == 'tag'
    needs: [test-linux, test-others]
    runs-on: macos-latest
    env: { GOFLAGS: -trimpath }
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with: { go-version-file: go.mod, cache: false }
      - uses: actions/setup-node@v5
        with: { node-version: 22 }
      - run: make build
      - name: Put the certificate into a keychain
        if: vars.APPLE_SIGNING_IDENTITY != ''
        env:
          APPLE_CERTIFICATE: ${{ secrets.APPLE_CERTIFICATE }}
          APPLE_CERTIFICATE_PASSWORD: ${{ secrets.APPLE_CERTIFICATE_PASSWORD }}
        run: |
          keychain=$RUNNER_TEMP/signing.keychain-db
          password=$(uuidgen)
          base64 --decode <<<"$APPLE_CERTIFICATE" >"$RUNNER_TEMP/certificate.p12"
          security create-keychain -p "$password" "$keychain"
          security set-keychain-settings -t 21600 "$keychain"
          security unlock-keychain -p "$password" "$keychain"
          security import "$RUNNER_TEMP/certificate.p12" -k "$keychain" -P "$APPLE_CERTIFICATE_PASSWORD" -T /usr/bin/codesign
          security set-key-partition-list -S apple-tool:,apple: -k "$password" "$keychain" >/dev/null
          security list-keychains -d user -s "$keychain"
      - run: build/package.sh darwin archives
        env:
          ARCHIVE_SYSTEMS: darwin
          APPLE_SIGNING_IDENTITY: ${{ vars.APPLE_SIGNING_IDENTITY }}
          APPLE_ID: ${{ secrets.APPLE_ID }}
          APPLE_TEAM_ID: ${{ secrets.APPLE_TEAM_ID }}
          APPLE_APP_PASSWORD: ${{ secrets.APPLE_APP_PASSWORD }}
      - uses: actions/upload-artifact@v4
        with: { name: macos, path: "build/bin/forge-studio*_*", if-no-files-found: error }

  publish:
    needs: [package-linux-windows, package-macos]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-go@v6
        with: { go-version-file: go.mod, cache: false }
      - uses: actions/download-artifact@v5
        with: { path: build/bin, merge-multiple: true }
      - name: Sign the checksums
        env:
          UPDATE_SECRET_KEY: ${{ secrets.UPDATE_SECRET_KEY }}
        run: |
          build/package.sh checksums
          test -f build/bin/checksums.txt.minisig
      - name: Publish
        env:
          GH_TOKEN: ${{ github.token }}
          BETA: ${{ contains(github.ref_name, '-') }}
        run: gh release create "$GITHUB_REF_NAME" build/bin/* --verify-tag --generate-notes --prerelease="$BETA"
