name: Talc
description: Publish drafts, build a Markdown blog and deploy it to GitHub Pages, in one step.
branding:
  icon: feather
  color: orange
inputs:
  command:
    description: One of build, new, rename, publish, publish-due, schedule, unschedule, update-start, update-finish, unpublish, discard. If empty, a post means publish, a schedule event means publish-due, and anything else builds.
  post:
    description: The post's slug, file name, path or title. For publish, one post a line.
  title:
    description: The title, for new and rename.
  at:
    description: The time, for schedule.
  pull-request:
    description: For publish, update-finish and unpublish, open a pull request in place of a commit on the base branch.
    default: 'false'
  deploy:
    description: One of pages, branch, commit, later, none. With later, Talc builds nothing and sets needs-deploy, for a job that follows.
    default: pages
  dry-run:
    description: Say what would happen. Push and deploy nothing.
    default: 'false'
  strict:
    description: Fail, and deploy nothing, on any finding of the check.
    default: 'false'
  working-directory:
    description: The folder of the site.
    default: .
  token:
    description: The token for git and for GitHub's API. With repository, git uses it for that repository alone.
    default: ${{ github.token }}
  timeout:
    description: Seconds to wait for a Pages deployment, up to 600.
    default: '600'
  branch:
    description: The branch that deploy branch writes.
    default: gh-pages
  cname:
    description: A custom domain to write to CNAME. If empty, an existing CNAME is kept.
  destination:
    description: A folder of that branch to deploy into.
  keep-files:
    description: Keep files that this build lacks.
    default: 'false'
  single-commit:
    description: Keep no history on that branch.
    default: 'false'
  repository:
    description: Another repository to deploy to, as owner/name. It needs a token that may write there.
  commit-message:
    description: The message of the deploy commit.
  committer-name:
    description: The name on the deploy commit.
  committer-email:
    description: The address on the deploy commit.
outputs:
  built-path:
    description: The absolute path of the built site, or empty.
  pages:
    description: The number of HTML pages built.
  changed:
    description: Whether a new site was deployed. With deploy none, whether the built directory changed.
  commit:
    description: The deploy commit; for Pages, the commit that was built. With no deployment, the commit that the command pushed to the base branch, or empty.
  published:
    description: The slugs that went live or were updated, as a JSON list.
  page-url:
    description: The address of the site, or empty if it is unknown.
  pull-request:
    description: The address of the pull request that the command opened or used, or empty.
  needs-deploy:
    description: With deploy later, whether Pages has yet to get the tip of the base branch.
runs:
  using: node24
  main: dist/action.js
