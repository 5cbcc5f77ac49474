import { decode, encode } from './encoding.js';

const inPost = (words) => `---\ntitle: A\n---\n\n${words}\n`;

describe.each([
  ['windows-1252', 'Café'],
  ['windows-1252', 'Søren à Genève, “señor” Müller'],
  ['windows-1252', 'It’s £5 – or ½ of that'],
  ['windows-1252', 'Þetta er góð súpa'],
  ['windows-1250', 'Zażółć gęślą jaźń, proszę pana'],
  ['windows-1250', 'Příliš dlouhá řeč o čaji a večeři'],
  ['windows-1254', 'Bugün çay içtik, yağmur yağıyordu'],
  ['windows-1251', 'Привет'],
  ['windows-1251', 'Мы пили чай на кухне, и за окном шёл снег.'],
  ['windows-1251', 'Ми їли суп і пили чай надворі.'],
  ['koi8-r', 'Мы пили чай на кухне, и за окном шел снег.'],
  ['windows-1253', 'Σήμερα ήπιαμε τσάι στον κήπο με τους φίλους μας.'],
  ['windows-1255', 'היום שתינו תה בגינה עם החברים שלנו.'],
  ['windows-1256', 'شربنا الشاي اليوم في الحديقة مع الأصدقاء.'],
  ['windows-874', 'วันนี้เราดื่มชาในสวนกับเพื่อนของเรา'],
  ['gbk', '我们在家喝茶。'],
  ['gbk', '注意：请先烧水，然后把茶叶放到杯子里。'],
  ['big5', '我們在家喝茶，天氣很好。'],
  ['shift_jis', '今日は庭でお茶を飲みました。'],
  ['euc-jp', '今日は庭でお茶を飲みました。'],
  ['euc-kr', '오늘은 정원에서 차를 마셨습니다.'],
])('a post in %s that says %s', (encoding, words) => {
  const bytes = encode({ text: inPost(words), encoding, hasMark: false }, 'a.md');

  test('is read as it was written', () => {
    expect(decode(bytes, 'a.md').text).toBe(inPost(words));
  });

  test('is written back byte for byte', () => {
    expect(encode(decode(bytes, 'a.md'), 'a.md')).toEqual(bytes);
  });
});

test.each([
  ['windows-1251', 'чай', 'f7e0e9'],
  ['gbk', '茶', 'b2e8'],
])('%s writes %s as %s', (encoding, text, hex) => {
  expect(encode({ text, encoding, hasMark: false }, 'a.md').toString('hex')).toBe(hex);
});

test('a named encoding does not apply to a file that is UTF-8', () => {
  expect(decode(Buffer.from('чай'), 'a.md', 'gbk').text).toBe('чай');
});

test('a character that the encoding lacks is refused', () => {
  expect(() => encode({ text: '茶', encoding: 'windows-1251', hasMark: false }, 'a.md')).toThrow(
    'a.md: is Windows-1251, which cannot hold "茶"',
  );
});
