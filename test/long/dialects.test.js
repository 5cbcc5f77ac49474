import { compareWithHugo, CONFIGS as HUGO_CONFIGS } from '../dialects/compare-hugo.js';
import { compareWithJekyll, CONFIGS as JEKYLL_CONFIGS } from '../dialects/compare-jekyll.js';

compareWithJekyll(Object.keys(JEKYLL_CONFIGS));
compareWithHugo(Object.keys(HUGO_CONFIGS));
