import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const validators = new Map();
let description;
let ajv;

function resolved(node) {
  if (typeof node?.$ref !== 'string') return node;
  const keys = node.$ref.split('/').slice(1);
  return resolved(keys.reduce((at, key) => at[key], description));
}

/** The part of a schema that a value uses. A reply has hundreds of required fields, and the double sends few. */
function narrowed(node, value, isPartial) {
  const { properties, items, required, nullable, oneOf, anyOf, allOf, type, enum: values } = resolved(node);
  const alternatives = oneOf ?? anyOf;
  const names = Object.keys(properties ?? {}).filter((name) => value?.[name] !== undefined);
  return {
    ...(type && { type, nullable }),
    ...(values && { enum: values }),
    ...(required && !isPartial && { required }),
    ...(items && { items: narrowed(items, Object.assign({}, ...[value].flat()), isPartial) }),
    ...(alternatives && { anyOf: alternatives.map((each) => narrowed(each, value, isPartial)) }),
    ...(allOf && { allOf: allOf.map((each) => narrowed(each, value, isPartial)) }),
    ...(properties && {
      properties: Object.fromEntries(
        names.map((name) => [name, narrowed(properties[name], value[name], isPartial)]),
      ),
    }),
  };
}

function faults(part, value, what, isPartial) {
  const node = resolved(part)?.content?.['application/json']?.schema;
  if (!node) return [];
  const schema = narrowed(node, value, isPartial);
  if (schema.properties) schema.additionalProperties = false;
  const key = JSON.stringify(schema);
  if (!validators.has(key)) validators.set(key, ajv.compile(schema));
  const validate = validators.get(key);
  return validate(value) ? [] : [`${what}: ${ajv.errorsText(validate.errors)}`];
}

/** How one exchange departs from GitHub's OpenAPI description. `path` is as the description has it. */
export function departures(method, path, { query, body }, { status, json, isUndescribed }) {
  // Loaded at the first call: it is large, and many tests use only the double's git server.
  description ??= JSON.parse(
    readFileSync(require.resolve('@octokit/openapi/generated/api.github.com.json'), 'utf8'),
  );
  ajv ??= new (require('ajv'))({ strict: false, validateSchema: false, meta: false });
  const route = `${method} ${path}`;
  const operation = description.paths[path]?.[method.toLowerCase()];
  if (!operation) return [`${route} is not in the description`];
  const parameters = (operation.parameters ?? []).map((each) => resolved(each).name);
  const isChecked = status < 300 && !isUndescribed;
  return [
    ...[...query.keys()]
      .filter((name) => !parameters.includes(name))
      .map((name) => `${route} has no parameter ${name}`),
    ...faults(operation.requestBody, body, `the request of ${route}`, false),
    ...(isChecked && !operation.responses[status] ? [`${route} never answers ${status}`] : []),
    ...(isChecked
      ? faults(operation.responses[status], json, `the reply of ${route}`, !path.includes('/pages'))
      : []),
  ];
}
