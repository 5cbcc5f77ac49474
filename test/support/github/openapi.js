import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import Ajv from 'ajv';

const description = JSON.parse(
  readFileSync(
    createRequire(import.meta.url).resolve('@octokit/openapi/generated/api.github.com.json'),
    'utf8',
  ),
);
const ajv = new Ajv({ strict: false, validateFormats: false });

function inlined(node) {
  if (Array.isArray(node)) return node.map(inlined);
  if (typeof node !== 'object' || !node) return node;
  if (typeof node.$ref === 'string')
    return inlined(
      node.$ref
        .split('/')
        .slice(1)
        .reduce((at, key) => at[key], description),
    );
  // OpenAPI allows nullable where JSON Schema has no type to add null to.
  return Object.fromEntries(
    Object.entries(node)
      .filter(([key]) => key !== 'nullable' || node.type)
      .map(([key, value]) => [key, inlined(value)]),
  );
}

function faults(schema, value, what) {
  return !schema || ajv.validate(schema, value) ? [] : [`${what}: ${ajv.errorsText()}`];
}

/** How one exchange departs from GitHub's OpenAPI description. `route` is as in `GET /pages`. */
export function departures(route, { query, body }, { status, json }) {
  const [method, path] = route.split(' ');
  const operation = inlined(description.paths[`/repos/{owner}/{repo}${path}`]?.[method.toLowerCase()]);
  if (!operation) return [`${route} is not in the description`];
  const schemaOf = (part) => part?.content?.['application/json']?.schema;
  const request = schemaOf(operation.requestBody);
  // A whole pull request has hundreds of required fields. The double sends those that Talc could read.
  const partial = (schema) =>
    schema?.items ? { ...schema, items: partial(schema.items) } : schema && { ...schema, required: [] };
  const reply =
    path === '/pulls'
      ? partial(schemaOf(operation.responses[status]))
      : schemaOf(operation.responses[status]);
  return [
    ...[...query.keys()]
      .filter((name) => !operation.parameters.some((each) => each.name === name))
      .map((name) => `${route} has no parameter ${name}`),
    ...faults(request && { ...request, additionalProperties: false }, body, `the request of ${route}`),
    ...(status < 300 && !operation.responses[status] ? [`${route} never answers ${status}`] : []),
    ...faults(reply, json, `the reply of ${route}`),
  ];
}
