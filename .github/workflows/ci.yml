# Checks every change, builds and tests every platform, and publishes a tag. See docs/releasing.md.
name: CI

on:
  push:
    branches: [main]
    tags: ['v*']
  pull_request:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: ${{ github.event_name == 'pull_request' }}

env:
  # Named, so that a new release of clippy cannot fail an unchanged commit.
  RUST_VERSION: 1.95.0

defaults:
  run:
    shell: bash

jobs:
  check:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - uses: dtolnay/rust-toolchain@master
        with:
          toolchain: ${{ env.RUST_VERSION }}
          components: clippy, rustfmt
      - run: .ci/run
      - uses: actions/upload-artifact@v6
        with:
          name: facade
          path: |
            dist/**/*.js
            dist/**/*.d.ts
          if-no-files-found: error

  build:
    name: build ${{ matrix.host.platform }}
    runs-on: ${{ matrix.host.runner }}
    strategy:
      fail-fast: false
      matrix:
        host: &hosts
          - { platform: linux-x64-gnu, runner: ubuntu-24.04 }
          - { platform: linux-x64-musl, runner: ubuntu-24.04 }
          - { platform: linux-arm64-gnu, runner: ubuntu-24.04-arm }
          - { platform: linux-arm64-musl, runner: ubuntu-24.04-arm }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: win32-x64-msvc, runner: windows-2025 }
          - { platform: win32-arm64-msvc, runner: windows-11-arm }
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - uses: dtolnay/rust-toolchain@master
        with:
          toolchain: ${{ env.RUST_VERSION }}
      - if: endsWith(matrix.host.platform, 'musl')
        run: rustup target add "$(uname -m)-unknown-linux-musl"
      - if: runner.os == 'Linux'
        name: Install Zig
        run: |
          python3 -m venv "$RUNNER_TEMP/zig"
          "$RUNNER_TEMP/zig/bin/pip" install cargo-zigbuild==0.24.1 ziglang==0.17.1
          echo "$RUNNER_TEMP/zig/bin" >> "$GITHUB_PATH"
      - run: node scripts/build-release.mjs ${{ matrix.host.platform }}
      - run: cargo test --package ferromap-core --locked
      - uses: actions/upload-artifact@v6
        with:
          name: binary-${{ matrix.host.platform }}
          path: binaries/*.node
          if-no-files-found: error

  test:
    name: test ${{ matrix.host.platform }} on Node ${{ matrix.node }}
    needs: [check, build]
    runs-on: ${{ matrix.host.runner }}
    strategy:
      fail-fast: false
      matrix:
        host: *hosts
        node: [20, 22, 24, 26]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: ${{ matrix.node }}
      - uses: actions/download-artifact@v7
        with:
          pattern: '{facade,binary-${{ matrix.host.platform }}}'
          merge-multiple: true
          path: dist
      - if: ${{ !endsWith(matrix.host.platform, 'musl') }}
        run: node scripts/test-prebuilt.mjs
      - if: endsWith(matrix.host.platform, 'musl')
        run: docker run --rm -v "$PWD:/repo" -w /repo node:${{ matrix.node }}-alpine node scripts/test-prebuilt.mjs

  pack:
    needs: [check, build]
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - uses: actions/download-artifact@v7
        with:
          pattern: '{facade,binary-*}'
          merge-multiple: true
          path: dist
      - run: node scripts/pack.mjs
      - uses: actions/upload-artifact@v6
        with:
          name: packed
          path: packed/*.tgz
          if-no-files-found: error

  publish:
    if: github.ref_type == 'tag'
    needs: [test, pack]
    runs-on: ubuntu-24.04
    environment: npm
    permissions:
      contents: read
      id-token: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
      - uses: actions/download-artifact@v7
        with:
          name: packed
          path: packed
      - name: Give npm the token
        run: npm config set "$(npm config get registry | sed 's/^https://'):_authToken" "$NPM_TOKEN"
        env:
          NPM_TOKEN: ${{ secrets.NPM_TOKEN }}
      - run: node scripts/publish.mjs
