import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { fitWorkflow } from '../../src/workflow/init/render-workflows.js';
import { read } from '../support/project.js';
import { REPOSITORY } from '../support/run.js';
import { workflowErrors } from '../support/workflow-parser.js';

const manifest = parse(read(REPOSITORY, 'action.yml'));
const examples = ['examples/talc.yml', 'examples/talc-schedule.yml'].map((path) => read(REPOSITORY, path));
const jobs = examples.flatMap((text) => Object.values(parse(text).jobs));
const steps = jobs.flatMap((job) => job.steps);
const FITTED = { action: 'me/talc@main', folder: 'my "blog": #1', usesLfs: true };

test("GitHub's parser takes action.yml and every workflow, and would not with a slip in it", () => {
  const own = readdirSync(join(REPOSITORY, '.github/workflows')).map((name) =>
    read(REPOSITORY, '.github/workflows', name),
  );
  const files = [
    { kind: 'action', content: read(REPOSITORY, 'action.yml') },
    ...[...own, ...examples, ...examples.map((text) => fitWorkflow(text, FITTED))].map((content) => ({
      content,
    })),
  ];
  const slips = files.map((file) => ({ ...file, content: file.content.replace(/runs(-on)?:/, 'rnus:') }));
  const errors = workflowErrors([...files, ...slips]);
  expect(errors.slice(0, files.length).flat()).toEqual([]);
  expect(errors.slice(files.length)).not.toContainEqual([]);
});

test("the workflows use GitHub's own actions and the copy, and no shell", () => {
  expect(steps.filter(({ uses }) => !/^(actions\/|\.\/\.github\/actions\/talc$)/.test(uses))).toEqual([]);
});

test('every job that can write waits in one queue', () => {
  const writers = jobs.filter(({ permissions }) => permissions?.contents === 'write');
  expect(writers.map(({ concurrency }) => concurrency)).toEqual(
    Array(3).fill({ group: 'talc', queue: 'max' }),
  );
});

test('the Actions tab offers every command', () => {
  const { options } = parse(examples[0]).on.workflow_dispatch.inputs.command;
  const commands = /^One of (.*?)\./.exec(manifest.inputs.command.description)[1].split(', ');
  expect(options.toSorted()).toEqual(commands.toSorted());
});

test('a site in a folder is built and cached there, and only jobs that build fetch LFS content', () => {
  const { due, deploy } = parse(fitWorkflow(examples[1], FITTED)).jobs;
  expect(deploy.steps).toMatchObject([
    { with: { lfs: true } },
    { with: { path: `${FITTED.folder}/.talc` } },
    { uses: 'me/talc@main', with: { 'working-directory': FITTED.folder } },
  ]);
  expect(due.steps[0].with).toBeUndefined();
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
