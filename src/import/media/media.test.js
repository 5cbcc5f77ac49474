import { indexLocalMedia } from './local-media.js';
import { extensionsOf } from './media-type.js';
import { originalUrl } from './original-url.js';

describe("the original's address", () => {
  test.each([
    [
      'https://a.example/wp-content/uploads/2020/01/a-300x200.jpg?w=9',
      'https://a.example/wp-content/uploads/2020/01/a.jpg',
    ],
    [
      'https://i0.wp.com/a.example/wp-content/uploads/a.jpg?resize=9',
      'https://a.example/wp-content/uploads/a.jpg',
    ],
    [
      'https://a.example/content/images/size/w600/format/webp/2020/a.png',
      'https://a.example/content/images/2020/a.png',
    ],
    [
      'https://substackcdn.com/image/fetch/w_9,c_limit/https%3A%2F%2Fs3.example%2Fa_9x9.png',
      'https://s3.example/a_9x9.png',
    ],
    ['https://cdn-images-1.medium.com/max/800/1*abc.png', 'https://miro.medium.com/1*abc.png'],
    ['https://1.bp.blogspot.com/x/s320/a.jpg', 'https://1.bp.blogspot.com/x/s0/a.jpg'],
    ['https://a.example/chart-300x200.png?v=2', 'https://a.example/chart-300x200.png?v=2'],
  ])('of %s', (copy, original) => expect(originalUrl(copy)).toBe(original));

  test('of an upload whose own name has a size', () => {
    const url = 'https://a.example/wp-content/uploads/banner-728x90.png';
    expect(originalUrl(url, new Set([url]))).toBe(url);
  });
});

describe('a local file', () => {
  const find = indexLocalMedia(
    ['2020/01/a.png', '2021/02/a.png', '2020/01/b.png', 'loose/é c.png'].map((name) => ({ name })),
  );
  test.each([
    ['is found by the end of its path', '/uploads/2021/02/a.png', '2021/02/a.png'],
    ['is found by its name alone, decoded', '/uploads/%C3%A9%20c.png', 'loose/é c.png'],
    ['of another month is not taken', '/uploads/2022/03/b.png', undefined],
  ])('%s', (_, path, name) => expect(find(`https://a.example${path}`)?.name).toBe(name));
});

describe("a file's type", () => {
  test.each([
    ['JPEG', '\xff\xd8\xff\xe0', 'jpg'],
    ['MP4', '\0\0\0\x18ftypisom', 'mp4'],
    ['SVG', '<?xml version="1.0"?><svg><path/></svg>', 'svg'],
    ['SVG with a script', '<svg><script>x()</script></svg>', undefined],
    ['SVG with a handler', '<svg onload="x()"></svg>', undefined],
    ['a page with an icon', '<html><svg></svg></html>', undefined],
    ['a list of addresses', 'email\nbo@a.example', undefined],
  ])('%s', (_, text, extension) => expect(extensionsOf(Buffer.from(text, 'latin1'))?.[0]).toBe(extension));
});
