# A tag such as v1.2.3 drafts a release with an archive and a .vsix for each platform.
# Started by hand, the workflow only builds them.
name: Release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  build:
    name: ${{ matrix.platform }}
    runs-on: ${{ matrix.runner }}
    container: ${{ matrix.container }}
    strategy:
      fail-fast: false
      matrix:
        include:
          # An old Debian, because the binary needs a glibc at least as new as the builder's.
          - { platform: linux-x64, target: x86_64-unknown-linux-gnu, runner: ubuntu-24.04, container: "rust:1-bullseye" }
          - { platform: linux-arm64, target: aarch64-unknown-linux-gnu, runner: ubuntu-24.04-arm, container: "rust:1-bullseye" }
          - { platform: darwin-x64, target: x86_64-apple-darwin, runner: macos-15-intel }
          - { platform: darwin-arm64, target: aarch64-apple-darwin, runner: macos-15 }
          - { platform: win32-x64, target: x86_64-pc-windows-msvc, runner: windows-2025, suffix: .exe }
    env:
      TARGET: ${{ matrix.target }}
      PLATFORM: ${{ matrix.platform }}
      BINARY: target/${{ matrix.target }}/release/twicetold${{ matrix.suffix }}
      # Spares Windows users the Visual C++ runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - uses: actions/setup-node@v5
        with:
          node-version: 24
          package-manager-cache: false

      - name: Build
        run: |
          rustup toolchain install stable --profile minimal --target "$TARGET"
          cargo +stable build --release --locked --target "$TARGET"

      - name: Check that the binary works
        run: '"$BINARY" find --text "the vault does not answer within 30 seconds" examples/handbook'

      - name: Check that the tag, the crate and the extension have one version
        if: github.ref_type == 'tag'
        run: |
          test "$("$BINARY" --version)" = "twicetold ${GITHUB_REF_NAME#v}"
          test "v$(node -p 'require("./editors/vscode/package.json").version')" = "$GITHUB_REF_NAME"

      - name: Package
        run: |
          name=twicetold-$TARGET
          mkdir dist "$name"
          cp "$BINARY" README.md CHANGELOG.md LICENSE "$name"
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "dist/$name.zip" "$name"
          else
            tar czf "dist/$name.tar.gz" "$name"
          fi
          node editors/vscode/package.mjs --server "$BINARY" --target "$PLATFORM" --out "dist/twicetold-$PLATFORM.vsix"

      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.platform }}
          path: dist
          if-no-files-found: error

  draft:
    if: github.event_name == 'push'
    needs: build
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v5
        with:
          merge-multiple: true
      - name: Draft the release
        env:
          GH_TOKEN: ${{ github.token }}
          GH_REPO: ${{ github.repository }}
        run: |
          sha256sum twicetold-* > SHA256SUMS
          gh release create "$GITHUB_REF_NAME" --draft --verify-tag --generate-notes twicetold-* SHA256SUMS
