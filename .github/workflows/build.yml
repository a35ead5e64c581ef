name: Build

on:
  push:
    branches: [main]
  pull_request:
  workflow_dispatch:

permissions:
  contents: read

concurrency:
  group: ${{ github.workflow }}-${{ github.ref }}
  cancel-in-progress: true

defaults:
  run:
    shell: bash

jobs:
  test-linux:
    name: Test on Linux
    runs-on: ubuntu-latest
    timeout-minutes: 120
    # The tests need Debian's Chromium, which on Ubuntu is a snap.
    container:
      image: node:20-bookworm
      options: --init --shm-size=1g
    steps:
      - uses: actions/checkout@v5
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  test:
    name: Test on ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 90
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      - run: npm ci
      - run: npm test

  installers:
    name: Installers for ${{ matrix.os }}
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    strategy:
      fail-fast: false
      matrix:
        include:
          - os: ubuntu-latest
            app: out/dm Studio-linux-x64
          - os: macos-latest
            app: out/dm Studio-darwin-arm64/dm Studio.app
          - os: windows-latest
            app: out/dm Studio-win32-x64
    env:
      APP: ${{ matrix.app }}
      # Nothing is signed.
      CSC_IDENTITY_AUTO_DISCOVERY: 'false'
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          cache: npm
      - uses: actions/setup-java@v5
        with:
          distribution: temurin
          java-version: 17
      - if: runner.os == 'Linux'
        run: sudo apt-get update && sudo apt-get install -y fakeroot zip
      - run: npm ci
      - run: npm run make
      - run: npm run installer -- "$APP" --publish never
      - uses: actions/upload-artifact@v4
        with:
          name: dm-studio-${{ runner.os }}
          if-no-files-found: error
          path: |
            out/make/**/*.deb
            out/make/**/*.zip
            out/installers/*.AppImage
            out/installers/*.dmg
            out/installers/*.exe
