name: CI

on:
  push:
    branches: [main]
  pull_request:

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    timeout-minutes: 45
    container:
      # The scripts install Debian's packages.
      image: rust:1-bookworm
      # The browser tests make a network namespace of their own.
      options: --cap-add SYS_ADMIN --cap-add NET_ADMIN --init
    steps:
      - uses: actions/checkout@v5
        with:
          persist-credentials: false
      - run: apt-get update && apt-get install -y --no-install-recommends python3-pip
      - run: rustup component add clippy rustfmt
      - run: bash .ci/run
