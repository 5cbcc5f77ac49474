name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  linux:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 20
      - run: bash .ci/run

  portable:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-node@v6
        with:
          node-version: 24
      - run: npm ci
      - run: npm test

  example:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - id: talc
        uses: ./
        with:
          working-directory: examples/blog
          deploy: none
          strict: true
      - run: test -s "$BUILT/index.html"
        env:
          BUILT: ${{ steps.talc.outputs.built-path }}
