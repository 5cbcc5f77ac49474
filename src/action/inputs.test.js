import { readInputs } from './inputs.js';

function read(inputs, event = 'push') {
  const names = Object.keys(inputs).map((name) => `INPUT_${name.toUpperCase()}`);
  Object.values(inputs).forEach((value, index) => (process.env[names[index]] = value));
  try {
    return readInputs(event);
  } finally {
    for (const name of names) delete process.env[name];
  }
}

test.each([
  [{}, 'push', 'build'],
  [{}, 'schedule', 'publish-due'],
  [{ post: 'one' }, 'workflow_dispatch', 'publish'],
  [{ command: 'Discard', post: 'one' }, 'workflow_dispatch', 'discard'],
])('%j on %s means %s', (inputs, event, command) => {
  expect(read(inputs, event).command).toBe(command);
});

test.each([
  [{ deploy: 'brunch' }, 'Did you mean "branch"?'],
  [{ command: 'publish' }, 'needs the input post'],
  [{ command: 'rename', post: 'one' }, 'needs the input title'],
  [{ command: 'schedule', post: 'one' }, 'needs the input at'],
  [{ strict: 'yes' }, 'true, false'],
  [{ timeout: '601' }, 'up to 600'],
])('%j is refused', (inputs, message) => {
  expect(() => read(inputs)).toThrow(message);
});
