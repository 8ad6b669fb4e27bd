# UNTESTED: this workflow has never run, and only the linux-x64 addon has ever been built.
# It builds an addon on each common platform, and packs them with latin.wasm into one tarball. It publishes nothing.
name: Addons (untested)

on: workflow_dispatch

permissions:
  contents: read

jobs:
  addon:
    strategy:
      fail-fast: false
      matrix:
        include:
          # An addon needs the glibc that it was built on, or a later one.
          - { platform: linux-x64, runner: ubuntu-22.04 }
          - { platform: linux-arm64, runner: ubuntu-22.04-arm }
          - { platform: darwin-arm64, runner: macos-15 }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: win32-x64, runner: windows-2022 }
    runs-on: ${{ matrix.runner }}
    # MSVC cannot compile the kernels' vector extensions. clang-cl might, or else MinGW; the flags in CMakeLists.txt
    # and the processor test in native/dispatch.cpp may need changes for either. Without an addon Windows runs WASM.
    continue-on-error: ${{ matrix.platform == 'win32-x64' }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: npm ci
      - if: matrix.platform == 'win32-x64'
        run: npx cmake-js configure --out build/native --toolset ClangCL
      - run: node scripts/build.mjs --either
      - run: node dist/node/latin.js run examples/indentation.yaml --backend native
      - uses: actions/upload-artifact@v4
        with:
          name: addon-${{ matrix.platform }}
          path: binaries/${{ matrix.platform }}.node
          if-no-files-found: error

  pack:
    needs: addon
    runs-on: ubuntu-22.04
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with: { node-version: 20 }
      - run: node scripts/build.mjs --install
      - uses: actions/download-artifact@v4
        with: { pattern: addon-*, path: binaries, merge-multiple: true }
      - run: npm run check-package
      - run: npm pack
        env: { LATIN_BINARIES: binaries }
      - uses: actions/upload-artifact@v4
        with: { name: package, path: latin-fem-*.tgz }
