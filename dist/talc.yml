# Deploys the default branch, checks all others, and runs commands from the Actions tab.
name: Talc

on:
  push:
  pull_request:
  workflow_dispatch:
    inputs:
      command:
        description: What to do
        type: choice
        default: publish
        options:
          - publish
          - new
          - rename
          - schedule
          - unschedule
          - update-start
          - update-finish
          - unpublish
          - discard
          - publish-due
          - build
      post:
        description: The post's slug or title
      title:
        description: The title, for new and rename
      at:
        description: The time, for schedule, such as 2031-03-09 08:00
      pull-request:
        description: Open a pull request, and go live when it is merged
        type: boolean
        default: false

permissions:
  contents: read

jobs:
  live:
    if: |-
      github.event_name == 'workflow_dispatch' ||
      (github.event_name == 'push' && github.ref_name == github.event.repository.default_branch)
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pages: write
      id-token: write
      pull-requests: write
    environment:
      name: github-pages
      url: ${{ steps.talc.outputs.page-url }}
    # Shared with the schedule. Without the queue, a newcomer would cancel the run that waits.
    concurrency:
      group: talc
      queue: max
    steps:
      - uses: actions/checkout@v6
      # Keeps resized photos and rendered posts from one run to the next.
      - uses: actions/cache@v5
        with:
          path: .talc
          key: talc-${{ github.run_id }}
          restore-keys: talc-
      # An input or a step that you add here belongs in talc-schedule.yml too, which also deploys.
      - id: talc
        uses: ./.github/actions/talc
        with:
          command: ${{ inputs.command }}
          post: ${{ inputs.post }}
          title: ${{ inputs.title }}
          at: ${{ inputs.at }}
          pull-request: ${{ inputs.pull-request }}

  # A job of its own, because the github-pages environment admits the default branch alone.
  check:
    if: |-
      github.event_name == 'pull_request' ||
      (github.event_name == 'push' && github.ref_name != github.event.repository.default_branch)
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: actions/cache/restore@v5
        with:
          path: .talc
          key: talc-${{ github.run_id }}
          restore-keys: talc-
      - uses: ./.github/actions/talc
        with:
          deploy: none
