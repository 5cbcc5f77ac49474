import { readFenceInfo } from './read-fence-info.js';

test.each([
  ['js {1,3-5} title="a b.js"', 'js', 'a b.js', '1-1 3-5'],
  ['js{2} [a.js]', 'js', 'a.js', '2-2'],
  ['js:a.js', 'js', 'a.js', ''],
  ['go {linenos=table,hl_lines=[2,"4-5"],linenostart=9}', 'go', undefined, '2-2 4-5'],
  ['rust,linenos,hl_lines=1 3-4,name=a.rs', 'rust', 'a.rs', '1-1 3-4'],
  ['py hl_lines="2 3" filename=\'a.py\'', 'py', 'a.py', '2-2 3-3'],
  ['{.python .numberLines}', 'python', undefined, ''],
  ['{r setup, echo=FALSE}', 'r', undefined, ''],
  ['c++ title="{1}"', 'c++', '{1}', ''],
  ['title="a.txt"', undefined, 'a.txt', ''],
  ['{1,2}', undefined, undefined, '1-1 2-2'],
  ['', undefined, undefined, ''],
])('%j gives its language, title and marked lines', (info, language, title, lines) => {
  const found = readFenceInfo(info);
  expect({ ...found, marked: found.marked.map((range) => range.join('-')).join(' ') }).toEqual({
    language,
    title,
    marked: lines,
  });
});
