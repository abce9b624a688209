# Three machines work through one plan. The repository is the only state that they share.
# Validated against the workflow schema; not run on GitHub.
name: harness overnight

on:
  workflow_dispatch:
  schedule:
    - cron: "0 1 * * *"

permissions:
  contents: write

jobs:
  build:
    runs-on: ubuntu-latest
    timeout-minutes: 350
    strategy:
      fail-fast: false
      matrix:
        machine: [1, 2, 3]
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - name: Install Claude Code and harness
        env:
          # A repository variable: the git URL of harness, best pinned with #COMMIT.
          HARNESS_SOURCE: ${{ vars.HARNESS_SOURCE }}
        run: npm install --global @anthropic-ai/claude-code "$HARNESS_SOURCE"
      - run: sudo apt-get install -y bubblewrap
      - name: Work
        env:
          ANTHROPIC_API_KEY: ${{ secrets.ANTHROPIC_API_KEY }}
        run: |
          git config user.name "github-actions[bot]"
          git config user.email "41898282+github-actions[bot]@users.noreply.github.com"
          harness run --yes --remote origin --jobs 2 --budget 20
      - if: always()
        run: harness report --out "$RUNNER_TEMP/report.html"
      - if: always()
        uses: actions/upload-artifact@v4
        with:
          name: report-${{ matrix.machine }}
          path: ${{ runner.temp }}/report.html
