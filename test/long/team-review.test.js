import { branchesOf } from '../support/blog.js';
import { BUTTONS } from '../support/github/merge-buttons.js';
import { expectReviewToPublish, mergeAndRun, startReview } from '../support/github/review.js';
import { served } from '../support/github/scenes.js';
import { posixTest } from '../support/site.js';

posixTest.each(BUTTONS)('under a protected main, a team reviews once, and %s puts the post live', (button) =>
  expectReviewToPublish(button),
);

test.each([
  ...BUTTONS.map((button) => [button, { deleteBranch: true }]),
  ['squash', { deleteBranch: false }],
])(
  'the run after a hand-made pull request is merged by %s publishes the draft: %j',
  async (button, options) => {
    const { github, pull } = await startReview();
    const run = await mergeAndRun(github, pull, button, options);
    expect(run.jobs.live.talc).toMatchObject({ code: 0, outputs: { published: '["one"]' } });
    expect(served(github, 'one.html')).toContain("A reviewer's line.");
    expect(branchesOf(github.origin)).toEqual(['main']);
  },
);
