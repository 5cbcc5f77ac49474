export const REMEDIES = {
  source:
    'Run talc connect. Or, in the repository\'s Settings → Pages, set Source to "GitHub Actions" and run the job again.',
  idToken: 'Add "id-token: write" under permissions in the workflow.',
  environment: 'Add "environment: github-pages" to the job.',
  dropEnvironment:
    'take the "environment" lines out of the job, since github-pages then admits that branch alone',
  newCommit:
    'Pages takes each commit once. Push a new one: git commit --allow-empty -m "Deploy again" && git push\n' +
    'With "contents: write" under permissions, Talc makes such a commit by itself.',
};
