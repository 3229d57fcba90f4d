name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
defaults:
  run:
    shell: bash
# A platform that fails drops out, and the others go on to the draft.
jobs:
  build:
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, os: ubuntu-latest, target: x86_64-unknown-linux-gnu }
          - { platform: darwin-arm64, os: macos-latest, target: aarch64-apple-darwin }
          - { platform: win32-x64, os: ubuntu-latest, target: x86_64-pc-windows-gnu }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - name: The Action looks for the tag of the crate's version
        run: grep -qxF "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - uses: actions/setup-node@v5
        with:
          node-version: 20
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - if: matrix.platform == 'win32-x64'
        run: sudo apt-get update && sudo apt-get install -y --no-install-recommends g++-mingw-w64-x86-64-posix
      - run: rustup target add ${{ matrix.target }}
      - run: python3 -m pip install --requirement release/requirements.txt
      - run: release/build ${{ matrix.platform }}
      - uses: actions/upload-artifact@v7
        with:
          name: built-${{ matrix.platform }}
          path: dist
  try:
    needs: build
    if: ${{ !cancelled() }}
    strategy:
      fail-fast: false
      matrix:
        include:
          - { platform: linux-x64, os: ubuntu-latest }
          - { platform: darwin-arm64, os: macos-latest }
          - { platform: win32-x64, os: windows-latest }
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-python@v6
        with:
          python-version: "3.11"
      - uses: actions/download-artifact@v8
        with:
          name: built-${{ matrix.platform }}
          path: dist
      - name: Install the wheel, and solve and check the fixtures
        run: |
          python -m pip install --no-index --find-links dist tierce
          tierce gate fixtures
          tierce certify fixtures --engine cdcl --out smoke
          tierce gate smoke
          python -c 'import tierce; tierce.assert_unsat("fixtures/pigeons.cnf")'
      - uses: actions/upload-artifact@v7
        with:
          name: tried-${{ matrix.platform }}
          path: dist
  publish:
    needs: try
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v8
        with:
          pattern: tried-*
          merge-multiple: true
          path: dist
      - run: release/seal dist
      - run: gh release create "$GITHUB_REF_NAME" --draft --generate-notes dist/*
        env:
          GH_TOKEN: ${{ github.token }}
