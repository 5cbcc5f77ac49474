# Copy to .github/workflows/talc.yml. In Settings → Pages, set Source to "GitHub Actions".
name: Talc

on:
  push:
  pull_request:
  schedule:
    # Publishes what is due. Off the hour, when GitHub is least likely to drop a run.
    - cron: '23 * * * *'
  workflow_dispatch:
    inputs:
      command:
        description: What to do
        type: choice
        default: publish
        options: [publish, new, schedule, update-start, update-finish, unpublish, publish-due, build]
      post:
        description: The post's slug or title
      title:
        description: The title, for new
      at:
        description: The time, for schedule, such as 2031-03-09 08:00

permissions:
  contents: read

jobs:
  live:
    if: >-
      github.event_name == 'workflow_dispatch' || github.event_name == 'schedule' ||
      (github.event_name == 'push' && github.ref_name == github.event.repository.default_branch)
    runs-on: ubuntu-latest
    permissions:
      contents: write
      pages: write
      id-token: write
      pull-requests: write # Used only when branch protection refuses a publish.
    environment:
      name: github-pages
      url: ${{ steps.talc.outputs.page-url }}
    # A newcomer cancels the run that waits in its group, so each dispatch has a group to itself.
    concurrency:
      group: talc-${{ github.event_name == 'workflow_dispatch' && github.run_id || github.event_name }}
      cancel-in-progress: false
    steps:
      - uses: actions/checkout@v6
      - id: talc
        uses: ACTION
        with:
          command: ${{ inputs.command }}
          post: ${{ inputs.post }}
          title: ${{ inputs.title }}
          at: ${{ inputs.at }}

  # A job of its own, because the github-pages environment admits the default branch alone.
  check:
    if: >-
      github.event_name == 'pull_request' ||
      (github.event_name == 'push' && github.ref_name != github.event.repository.default_branch)
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v6
      - uses: ACTION
        with:
          deploy: none
