# Builds and checks the packages for each system and processor. A tag such as v0.1.0 also publishes them.
# PyPI must list this workflow as a trusted publisher, with the environment `pypi`.
name: release

on:
  push:
    tags: ["v*"]
  workflow_dispatch:

permissions:
  contents: read

jobs:
  build:
    strategy:
      matrix:
        runner: [ubuntu-24.04, ubuntu-24.04-arm]
    runs-on: ${{ matrix.runner }}
    defaults:
      run:
        shell: bash -leo pipefail {0}
    steps:
      - uses: actions/checkout@v4
      - uses: mamba-org/setup-micromamba@v2
        with:
          environment-name: release
          create-args: rattler-build
      - name: Check that the tag is the version
        if: github.ref_type == 'tag'
        run: grep -qxF "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: rustup update stable && rustup default stable
      - run: make dist test-dist
      - run: >-
          rattler-build build --recipe bindings/dist/conda --variant-config bindings/dist/conda/variants.yaml
          --output-dir "$RUNNER_TEMP/conda"
      - run: mkdir packages && cp target/dist/subcad-*.{whl,tar.gz} "$RUNNER_TEMP"/conda/linux-*/subcad-*.conda packages
      - name: Keep one source distribution
        if: runner.arch != 'X64'
        run: rm packages/subcad-*[0-9].tar.gz
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: packages

  macos:
    strategy:
      matrix:
        runner: [macos-15, macos-15-intel]
    runs-on: ${{ matrix.runner }}
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: rustup update stable && rustup default stable
      - run: make demo tarball wheel
      - name: Run the Python tests against the wheel
        run: |
          target/venv/bin/pip install target/wheel/*.whl
          target/venv/bin/pytest -q bindings/python/tests
      - run: mkdir packages && cp target/wheel/*.whl target/dist/subcad-*.tar.gz packages
      - uses: actions/upload-artifact@v4
        with:
          name: ${{ matrix.runner }}
          path: packages

  publish:
    if: github.ref_type == 'tag'
    needs: [build, macos]
    runs-on: ubuntu-24.04
    environment: pypi
    permissions:
      contents: write
      id-token: write
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          path: packages
          merge-multiple: true
      - run: mkdir dist && cp packages/*.whl packages/subcad-*[0-9].tar.gz dist
      - uses: pypa/gh-action-pypi-publish@release/v1
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --verify-tag --generate-notes packages/*
        env:
          GH_TOKEN: ${{ github.token }}
      # The hashes are known only now, so the Julia package is a commit on top of the tag.
      - name: Publish the Julia package
        run: |
          url=$GITHUB_SERVER_URL/$GITHUB_REPOSITORY/releases/download/$GITHUB_REF_NAME
          sh bindings/dist/julia-artifacts.sh "$url" packages/subcad-*-{linux,macos}.tar.gz >bindings/julia/Artifacts.toml
          git add bindings/julia/Artifacts.toml
          git -c user.name=release -c user.email=release@invalid commit -m "Name the libraries of $GITHUB_REF_NAME for Julia"
          git push origin "HEAD:refs/tags/julia-$GITHUB_REF_NAME"
