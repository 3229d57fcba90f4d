name: Release
on:
  push:
    tags: ["v*"]
permissions:
  contents: read
defaults:
  run:
    shell: bash
jobs:
  build:
    strategy:
      matrix:
        include:
          - { os: ubuntu-22.04, platform: linux-x64 }
          - { os: macos-latest, platform: darwin-arm64 }
          - { os: windows-latest, platform: win32-x64, exe: .exe }
    runs-on: ${{ matrix.os }}
    env:
      TIERCE_BINARY: ${{ github.workspace }}/target/release/tierce${{ matrix.exe }}
      VSCE_TARGET: ${{ matrix.platform }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 20
      - run: cargo build --release --locked
      - name: Solve and check the fixtures
        run: |
          "$TIERCE_BINARY" gate
          "$TIERCE_BINARY" certify fixtures --engine cdcl --out smoke
          "$TIERCE_BINARY" gate smoke
      - run: npm ci && npm run package
        working-directory: editors/vscode
      - name: Pack
        run: |
          mkdir dist tierce
          cp "$TIERCE_BINARY" README.md LICENSE-* tierce
          "$TIERCE_BINARY" man >tierce/tierce.1
          for shell in bash zsh fish powershell; do "$TIERCE_BINARY" completions $shell >tierce/completions.$shell; done
          tar -czf "dist/tierce-$VSCE_TARGET.tar.gz" tierce
          cp editors/vscode/*.vsix dist
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: dist
  publish:
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes ./*
        env:
          GH_TOKEN: ${{ github.token }}
