export const REMEDIES = {
  source: 'In the repository\'s Settings → Pages, set Source to "GitHub Actions", then run the job again.',
  pagesPermission: 'Add "pages: write" under permissions in the workflow.',
  idToken: 'Add "id-token: write" under permissions in the workflow.',
  environment: 'Add "environment: github-pages" to the job.',
  token: "Check the token input, or leave it out to use the workflow's own.",
  later: 'GitHub may be in trouble: see githubstatus.com, and run the job again later.',
};
