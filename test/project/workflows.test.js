import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { ACTION } from '../../src/workflow/init/starter-files.js';
import { read } from '../support/project.js';
import { REPOSITORY } from '../support/run.js';
import { workflowErrors } from '../support/workflow-parser.js';

const manifest = parse(read(REPOSITORY, 'action.yml'));
const workflows = [
  'examples/talc.yml',
  ...readdirSync(join(REPOSITORY, '.github/workflows')).map((name) => `.github/workflows/${name}`),
];

test.each([['action.yml', 'action'], ...workflows.map((path) => [path, 'workflow'])])(
  "GitHub's parser takes %s, and would not with a slip in it",
  (path, kind) => {
    const text = read(REPOSITORY, path);
    expect(workflowErrors(text, kind)).toEqual([]);
    expect(workflowErrors(text.replace(/runs(-on)?:/, 'rnus:'), kind)).not.toEqual([]);
  },
);

test('the example workflow uses the one constant, real inputs, and no shell', () => {
  const steps = Object.values(parse(read(REPOSITORY, 'examples/talc.yml')).jobs).flatMap((job) => job.steps);
  expect(steps.map(({ uses }) => uses)).toEqual([
    'actions/checkout@v6',
    ACTION,
    'actions/checkout@v6',
    ACTION,
  ]);
  expect(Object.keys(manifest.inputs)).toEqual(
    expect.arrayContaining(steps.flatMap((step) => Object.keys(step.with ?? {}))),
  );
});

test("the docs' tables are those of action.yml", () => {
  const tableUnder = (heading) =>
    read(REPOSITORY, 'docs/action.md')
      .split(`## ${heading}\n`)[1]
      .split('\n## ')[0]
      .match(/^\| `.*/gm);
  const code = (text) => (text ? `\`${text}\`` : '');
  expect(tableUnder('Inputs')).toEqual(
    Object.entries(manifest.inputs).map(
      ([name, input]) => `| \`${name}\` | ${code(input.default)} | ${input.description} |`,
    ),
  );
  expect(tableUnder('Outputs')).toEqual(
    Object.entries(manifest.outputs).map(([name, output]) => `| \`${name}\` | ${output.description} |`),
  );
});
