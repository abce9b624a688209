# Runs the gates, and the checks of every finished task, on each pull request. No model is called.
# Validated against the workflow schema; not run on GitHub.
name: harness check

on: pull_request

permissions:
  contents: read

jobs:
  check:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install harness
        env:
          # A repository variable: the git URL of harness, best pinned with #COMMIT.
          HARNESS_SOURCE: ${{ vars.HARNESS_SOURCE }}
        run: npm install --global "$HARNESS_SOURCE"
      - run: bash init.sh
      - run: harness check --all
