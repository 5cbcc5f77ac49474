import { compareWithHugo } from './compare-hugo.js';
import { compareWithJekyll } from './compare-jekyll.js';

// test/long/dialects.test.js has the other configs.
compareWithJekyll(['pretty, a time zone, a baseurl and defaults']);
compareWithHugo(['permalinks, dates from names and taxonomies']);
