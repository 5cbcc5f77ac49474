import { parseRemoteUrl } from './address.js';

const PUBLIC = {
  serverUrl: 'https://github.com',
  apiUrl: 'https://api.github.com',
  repository: 'me/my.blog',
};
const ENTERPRISE = {
  serverUrl: 'https://git.example.org',
  apiUrl: 'https://git.example.org/api/v3',
  repository: 'me/blog',
};

test.each([
  'https://github.com/me/my.blog',
  'https://github.com/me/my.blog.git/',
  'https://user:password@www.GitHub.com/me/my.blog.git',
  'http://github.com/me/my.blog',
  'git@github.com:me/my.blog.git',
  'ssh://git@ssh.github.com:443/me/my.blog.git',
])('%s is on github.com', (url) => {
  expect(parseRemoteUrl(url, {})).toEqual(PUBLIC);
});

test.each([
  'https://git.example.org/me/blog',
  'https://github.com.example.org/me/blog',
  'https://github.com@example.org/me/blog',
  'git@example.org:github.com/blog',
  'https://github.com/me/blog/tree/main',
  '/srv/me/blog',
  'C:\\me\\blog',
  'file:///me/blog',
])('%s is no repository on GitHub, so it gets no token', (url) => {
  expect(parseRemoteUrl(url, {})).toBeUndefined();
});

test.each([
  ['git@git.example.org:me/blog', { GH_HOST: 'git.example.org' }],
  ['https://git.example.org/me/blog', { GITHUB_SERVER_URL: 'https://git.example.org/' }],
])('%s is an Enterprise Server when the environment names it', (url, env) => {
  expect(parseRemoteUrl(url, env)).toEqual(ENTERPRISE);
});

test.each([
  { GITHUB_API_URL: 'https://api.example.org' },
  { GITHUB_SERVER_URL: 'https://git.example.org', GITHUB_API_URL: 'https://api.example.org' },
])("%j does not draw away a remote's API calls", (env) => {
  expect(parseRemoteUrl('https://github.com/me/my.blog', env)).toEqual(PUBLIC);
});
