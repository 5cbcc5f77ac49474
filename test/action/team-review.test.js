import { expectReviewToPublish } from '../support/github/review.js';
import { posixTest } from '../support/site.js';

// The other two buttons are in the long run.
posixTest('under a protected main, a team reviews once, and Rebase and merge puts the post live', () =>
  expectReviewToPublish('rebase'),
);
