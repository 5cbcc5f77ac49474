// A process of its own: the parser imports JSON without the attribute that Node asks for, so it needs a hook.
import { readFileSync } from 'node:fs';
import { register } from 'node:module';

const hook = `export const load = (url, context, next) =>
  next(url, url.endsWith('.json') ? { ...context, importAttributes: { type: 'json' } } : context);`;
register(`data:text/javascript,${encodeURIComponent(hook)}`);

const { convertWorkflowTemplate, NoOperationTraceWriter, parseWorkflow } =
  await import('@actions/workflow-parser');
const { parseAction } = await import('@actions/workflow-parser/actions/action-parser');
const isAction = process.argv[2] === 'action';
const { context, value } = (isAction ? parseAction : parseWorkflow)(
  { name: 'file.yml', content: readFileSync(0, 'utf8') },
  new NoOperationTraceWriter(),
);
if (value && !isAction) await convertWorkflowTemplate(context, value);
console.log(JSON.stringify(context.errors.getErrors().map(({ message }) => message)));
