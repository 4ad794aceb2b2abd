name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  every-check:
    runs-on: ubuntu-latest
    # .ci/run takes what it lacks from Debian's apt, as root.
    container: node:20-bookworm
    timeout-minutes: 40
    steps:
      - uses: actions/checkout@v5
      # The checkout belongs to the runner's user, and the packaging test asks git for its files.
      - run: git config --global --add safe.directory "$GITHUB_WORKSPACE"
      - run: .ci/run

  readme:
    strategy:
      fail-fast: false
      matrix:
        os: [macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v6
        with:
          node-version: '20.19'
          # There is no pnpm to ask for its cache: the scripts fetch their own.
          package-manager-cache: false
      - run: npm start -- check
      - run: npm test
