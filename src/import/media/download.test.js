import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { guardedLookup, isPublicAddress } from './address-guard.js';
import { Downloader } from './download.js';

// The addresses in these two tables are only compared as text: no socket is opened.
describe('the address guard', () => {
  test.each([
    ...[
      '127.0.0.1',
      '0.0.0.0',
      '10.1.2.3',
      '172.16.0.1',
      '192.168.0.1',
      '169.254.1.1',
      '100.64.0.1',
      '224.0.0.1',
    ],
    ...[
      '::1',
      '::',
      'fe80::1',
      'fd00::1',
      '::ffff:127.0.0.1',
      '::7f00:1',
      '64:ff9b::7f00:1',
      '2002:7f00:1::',
      'nonsense',
    ],
  ])('refuses %s', (address) => expect(isPublicAddress(address)).toBe(false));

  test.each(['93.184.216.34', '2606:2800:220:1::1'])('allows %s', (address) => {
    expect(isPublicAddress(address)).toBe(true);
  });

  test('refuses a name if any of its addresses is private', async () => {
    const resolve = async () => ['93.184.216.34', '127.0.0.1'].map((address) => ({ address, family: 4 }));
    const error = await new Promise((done) =>
      guardedLookup(resolve, isPublicAddress)('a.example', { all: true }, done),
    );
    expect(error.message).toMatch('its address is private');
  });
});

describe('a download from a server on loopback', () => {
  const BODY = 'abcdefghij';
  const folder = mkdtempSync(join(tmpdir(), 'talc-test-'));
  let requests, answer, port;
  let files = 0;
  const server = createServer((request, response) => answer(response, requests.push(request), request));
  beforeAll(async () => {
    await once(server.listen(0, '127.0.0.1'), 'listening');
    port = server.address().port;
  });
  beforeEach(() => void (requests = []));
  afterAll(() => {
    server.closeAllConnections();
    server.close();
    rmSync(folder, { recursive: true });
  });

  const resolve = async () => [{ address: '127.0.0.1', family: 4 }];
  const downloader = (settings) =>
    new Downloader({ maxBytes: 100, isAllowed: () => true, retryMs: 1, resolve, ...settings });
  async function get(settings, host = '127.0.0.1', path = join(folder, String(files++))) {
    await downloader(settings).download(`http://${host}:${port}/a.png`, path);
    return readFileSync(path, 'utf8');
  }
  const redirect = (response, location) => response.writeHead(302, { location }).end();
  function breakOff(response) {
    response.writeHead(200, { etag: '"1"', 'content-length': BODY.length }).write(BODY.slice(0, 4));
    setTimeout(() => response.destroy(), 100);
  }

  test.each(['127.0.0.1', '2130706433', '0x7f.1', 'photos.example'])('is refused at %s', async (host) => {
    answer = (response) => response.end(BODY);
    await expect(get({ isAllowed: isPublicAddress }, host)).rejects.toThrow('its address is private');
    expect(requests).toHaveLength(0);
  });

  test.each(['127.0.0.1', 'photos.example'])('is refused after a redirect to %s', async (host) => {
    answer = (response) => redirect(response, `http://${host}:${port}/b.png`);
    await expect(get({ isAllowed: () => requests.length === 0 })).rejects.toThrow('its address is private');
    expect(requests).toHaveLength(1);
  });

  test('follows a redirect', async () => {
    answer = (response, number) => (number === 1 ? redirect(response, '/b.png') : response.end(BODY));
    expect(await get({}, 'photos.example')).toBe(BODY);
  });

  test('is tried again after a fault of the server', async () => {
    answer = (response, number) => response.writeHead(number < 3 ? 503 : 200).end(BODY);
    expect(await get()).toBe(BODY);
  });

  test('goes on from where the connection broke', async () => {
    answer = (response, number) =>
      number === 1
        ? breakOff(response)
        : response.writeHead(206, { 'content-range': 'bytes 4-9/10' }).end(BODY.slice(4));
    expect(await get()).toBe(BODY);
    expect(requests[1].headers).toMatchObject({ range: 'bytes=4-', 'if-range': '"1"' });
  });

  test('starts over if the server cannot resume', async () => {
    answer = (response, number) => (number === 1 ? breakOff(response) : response.end(BODY));
    expect(await get()).toBe(BODY);
  });

  test.each([
    ['a missing file', (response) => response.writeHead(404).end(), 'the server answered 404', 1],
    [
      'a page',
      (response) => response.writeHead(200, { 'content-type': 'text/html' }).end(),
      'not a media file',
      1,
    ],
    ['a declared size past the cap', (response) => response.end('x'.repeat(101)), 'it is larger than', 1],
    ['an endless body', (response) => response.write('x'.repeat(101)), 'it is larger than', 1],
    ['a redirect to a file', (response) => redirect(response, `file://${folder}/0`), 'other than http', 1],
    ['a circle of redirects', (response) => redirect(response, '/a.png'), 'more than 5 times', 6],
  ])('fails for %s', async (_, respond, message, count) => {
    answer = respond;
    const path = join(folder, String(files++));
    await expect(get({}, '127.0.0.1', path)).rejects.toThrow(message);
    expect(requests).toHaveLength(count);
    expect(existsSync(path)).toBe(false);
  });

  test('times out on a silent server', async () => {
    answer = () => {};
    await expect(get({ idleMs: 30 })).rejects.toThrow('timed out');
  });

  test('gives up on a host that never answers', async () => {
    answer = (response) => response.destroy();
    const shared = downloader();
    const attempt = () => shared.download(`http://127.0.0.1:${port}/a.png`, join(folder, String(files++)));
    for (let file = 0; file < 5; file++) await expect(attempt()).rejects.toThrow('the connection failed');
    await expect(attempt()).rejects.toThrow('does not answer');
  });
});
