# Publishes scheduled posts. It has a file of its own because GitHub turns off the whole file of a schedule after
# 60 idle days, and pushes must go on deploying then.
name: Talc schedule

on:
  schedule:
    # Off the hour, when GitHub is least likely to drop a run.
    - cron: '23 * * * *'

permissions:
  contents: read

jobs:
  # No environment here: each job that has one leaves a deployment record.
  due:
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pages: read
      pull-requests: write # Used only when branch protection refuses a publish.
    concurrency:
      group: talc
      queue: max
    outputs:
      needs-deploy: ${{ steps.talc.outputs.needs-deploy }}
    steps:
      - uses: actions/checkout@v6
      - id: talc
        uses: ./.github/actions/talc
        with:
          deploy: later

  deploy:
    needs: due
    # Also when one post failed and others were published.
    if: ${{ !cancelled() && needs.due.outputs.needs-deploy == 'true' }}
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.talc.outputs.page-url }}
    concurrency:
      group: talc
      queue: max
    steps:
      - uses: actions/checkout@v6
        with:
          ref: ${{ github.ref }} # The tip, with what was just published.
      - uses: actions/cache@v5
        with:
          path: .talc
          key: talc-${{ github.run_id }}
          restore-keys: talc-
      - id: talc
        uses: ./.github/actions/talc
        with:
          command: build
