import { dateFormatter } from './format-date.js';
import { parseDate } from './parse-date.js';
import { stamp } from './time-zone.js';

const parse = (text, zone) => parseDate(text, zone, { key: 'publish_date', file: 'a.md', line: 3 });
const format = await dateFormatter();

test.each([
  ['2024-03-09 10:00:00', undefined, '2024-03-09 10:00 Z'],
  ['2024-03-09T10:00:00-08:00', undefined, '2024-03-09 10:00 -08:00'],
  ['2024-03-09T10:00:00-08:00', 'Asia/Kolkata', '2024-03-09 23:30 +05:30'],
  ['2024-03-31 02:30', 'Europe/Oslo', '2024-03-31 02:30 +01:00'],
  ['2024-10-27 02:30', 'Europe/Oslo', '2024-10-27 02:30 +02:00'],
  ['Sat, 09 Mar 2024 22:05:00 GMT', undefined, '2024-03-09 22:05 Z'],
  ['March 9th, 2024 at 3:04 PM', undefined, '2024-03-09 15:04 Z'],
  ['9.3.2024', undefined, '2024-03-09 00:00 Z'],
  ['09. 03. 2024. 10.30', undefined, '2024-03-09 10:30 Z'],
  ['3.13.2024', undefined, '2024-03-13 00:00 Z'],
  ['2024년 3월 9일', undefined, '2024-03-09 00:00 Z'],
  ['25/12/2024', undefined, '2024-12-25 00:00 Z'],
])('%s in %s', (text, zone, printed) => {
  expect(format(parse(text, zone), 'yyyy-MM-dd HH:mm XXX')).toBe(printed);
});

test.each(['2023-02-29', '2024-13-01', '2024-03-09 24:30', '2024-03-00', 'soon', '9 Mayday 2024'])(
  '%s is no date',
  (text) => {
    expect(() => parse(text)).toThrow(`a.md:3: publish_date "${text}" is not a date`);
  },
);

test('a timestamp counts from the instant, and a numeric format agrees with date-fns', () => {
  const date = parse('1970-01-02T01:02:03+01:00');
  expect(format(date, 't')).toBe('86523');
  expect(`${format(date, 'dd.MM.yyyy, HH:mm:ss')}!`).toBe(format(date, "dd.MM.yyyy, HH:mm:ss'!'"));
});

test('a stamp has an offset unless the zone settles it', () => {
  const second = parse('2024-10-27T02:30:00+01:00');
  expect([stamp(second, 'UTC'), stamp(second, 'Europe/Oslo'), stamp(second)]).toEqual([
    '2024-10-27 01:30:00',
    '2024-10-27 02:30:00+01:00',
    '2024-10-27 02:30:00+01:00',
  ]);
});
