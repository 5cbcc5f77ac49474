// A process of its own: the parser imports JSON without the attribute that Node asks for, so it needs a hook.
import { readFileSync } from 'node:fs';
import { register } from 'node:module';

const hook = `export const load = (url, context, next) =>
  next(url, url.endsWith('.json') ? { ...context, importAttributes: { type: 'json' } } : context);`;
register(`data:text/javascript,${encodeURIComponent(hook)}`);

const { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } =
  await import('@actions/workflow-parser');
const { parseAction } = await import('@actions/workflow-parser/actions/action-parser');

const errors = [];
for (const { content, kind } of JSON.parse(readFileSync(0, 'utf8'))) {
  const parse = kind === 'action' ? parseAction : parseWorkflow;
  const { context, value } = parse({ name: 'file.yml', content }, new NoOperationTraceWriter());
  if (value && kind !== 'action') await convertWorkflowTemplate(context, value);
  errors.push(context.errors.getErrors().map(({ message }) => message));
}
console.log(JSON.stringify(errors));
