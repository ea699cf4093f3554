# Compiles the binary on each system, runs it there, and keeps it as an artifact.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  binary:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { os: ubuntu-latest, name: linux-x64, file: riverline }
          - { os: macos-latest, name: macos-arm64, file: riverline }
          - { os: windows-latest, name: windows-x64, file: riverline.exe }
    runs-on: ${{ matrix.os }}
    defaults:
      run:
        shell: bash
    env:
      RIVERLINE_BINARY: dist/${{ matrix.file }}
    steps:
      - uses: actions/checkout@v4
      - uses: denoland/setup-deno@v2
        with:
          deno-version: 2.9.6
      - name: Compile
        run: deno task compile --output "$RIVERLINE_BINARY"
      - name: Run it on the sample rivers
        run: '"$RIVERLINE_BINARY" batch data --out results --fail-on warning'
      - name: Try its workers, report, GEOS, fonts and globs in another folder
        run: deno test -A --no-check tests/install/compile_test.ts
      # An archive keeps the file executable, which an artifact alone does not.
      - name: Pack
        run: cp LICENSE docs/licences.md dist && tar -czf riverline-${{ matrix.name }}.tar.gz -C dist .
      - uses: actions/upload-artifact@v4
        with:
          name: riverline-${{ matrix.name }}
          path: riverline-${{ matrix.name }}.tar.gz
          if-no-files-found: error
