name: Tests and packages

on:
  push:
    branches: [main]
    tags: ["v*"]
  pull_request:

permissions:
  contents: read

jobs:
  test:
    strategy:
      fail-fast: false
      matrix:
        system: [ubuntu-latest, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: python start.py test

  package:
    if: startsWith(github.ref, 'refs/tags/')
    needs: test
    strategy:
      matrix:
        include:
          # The bundle runs on systems no older than the one that builds it.
          - { system: ubuntu-22.04, script: linux, prepare: python start.py --version }
          - { system: windows-latest, script: windows, prepare: choco install nsis --yes }
    runs-on: ${{ matrix.system }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.13"
      - run: ${{ matrix.prepare }}
      - run: python packaging/${{ matrix.script }}.py
      - uses: actions/upload-artifact@v4
        with:
          name: AccessNet-${{ matrix.script }}
          path: dist/*
