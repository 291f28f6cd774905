# On a tag such as v0.1.0: builds and tries the wheel and the binary on each system, and drafts a release of them.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        # What is built on Linux needs a C library that is at least as new as the builder's.
        system: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.system }}
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.11"
      - run: rustup toolchain install stable --profile minimal && rustup default stable
      - run: python -m pip install "maturin>=1.9,<2"
      - name: Link the C runtime in, which not every Windows has
        if: runner.os == 'Windows'
        run: echo "RUSTFLAGS=-C target-feature=+crt-static" >> "$GITHUB_ENV"
      - run: python scripts/release.py --tag "$GITHUB_REF_NAME"
      - run: python scripts/try_release.py dist
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.system }}
          # The plugin is the same on all systems.
          path: ${{ runner.os == 'Linux' && 'dist/*' || 'dist/kohorta-*' }}

  draft:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          path: dist
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" dist/* --draft --verify-tag --generate-notes --repo "$GITHUB_REPOSITORY"
        env:
          GH_TOKEN: ${{ github.token }}
