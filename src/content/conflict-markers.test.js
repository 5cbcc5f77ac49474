import { findConflictMarker } from './conflict-markers.js';

const CONFLICT = '<<<<<<< HEAD\nours\n=======\ntheirs\n>>>>>>> main\n';

test.each([
  ['in prose', `One\n\n${CONFLICT}`, 3],
  ['with CRLF line ends', `One\n\n${CONFLICT}`.replaceAll('\n', '\r\n'), 3],
  ['in the metadata', `---\n${CONFLICT}---\n`, 2],
  ['whose first side opens a fence', '<<<<<<< HEAD\n```\n=======\nb\n>>>>>>> main\n', 1],
  ['shown in a fence', `\`\`\`\n${CONFLICT}\`\`\`\n`, undefined],
  ['shown as indented code', CONFLICT.replace(/^/gm, '    '), undefined],
  ['that is never closed', '<<<<<<< so many arrows\n', undefined],
])('a conflict %s', (_, text, line) => {
  expect(findConflictMarker(text)).toBe(line);
});
