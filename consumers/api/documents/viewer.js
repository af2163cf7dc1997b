// Shows both documents. Everything is added as text, and the key stays in this page's memory.

const BOUNDS = ["format", "minimum", "exclusiveMinimum", "maximum", "maxLength", "maxItems", "default"];

function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children.filter(Boolean));
  return element;
}

function folded(title, content) {
  const element = make("details", make("summary", ...title));
  element.addEventListener("toggle", () => element.append(...content().filter(Boolean)), { once: true });
  return element;
}

function table(rows) {
  return make("table", ...rows.map((row) => make("tr", ...row.map((cell) => make("td", cell)))));
}

function shape(schema, api) {
  if (schema.$ref) {
    const name = schema.$ref.split("/").pop();
    return folded([name], () => [shape(api.components.schemas[name], api)]);
  }
  if (schema.anyOf) {
    const choices = schema.anyOf.filter((each) => each.type !== "null").map((each) => shape(each, api));
    if (choices.length < schema.anyOf.length) (choices[0].querySelector("summary") ?? choices[0]).append(", or null");
    return make("div", ...choices);
  }
  if (schema.properties) {
    const rows = Object.entries(schema.properties).map(([name, field]) => [
      schema.required?.includes(name) ? `${name} *` : name,
      shape(field, api),
    ]);
    return make("div", schema.description && make("p", schema.description), table(rows));
  }
  if (schema.items) return make("div", "array of", shape(schema.items, api));
  if (schema.additionalProperties) return make("div", "object of", shape(schema.additionalProperties, api));
  const kind = schema.enum?.join(" | ") ?? [schema.type ?? "anything"].flat().join(" or ");
  const bounds = BOUNDS.filter((name) => name in schema).map((name) => `${name} ${JSON.stringify(schema[name])}`);
  return make("div", [kind, ...bounds].join(", "));
}

function contents(title, content, api) {
  const shapes = Object.entries(content ?? {}).map(([type, { schema }]) =>
    make("div", make("code", type), schema && shape(schema, api)),
  );
  return make("div", make("h4", title), ...shapes);
}

function route(path, method, operation, api) {
  return folded([make("code", `${method.toUpperCase()} ${path}`), operation.summary], () => [
    make("p", operation.description),
    table(operation.parameters.map((each) => [each.name, each.in, shape(each.schema, api), each.description])),
    operation.requestBody && contents("Body", operation.requestBody.content, api),
    ...Object.entries(operation.responses).map(([status, answer]) =>
      contents(`${status} ${answer.description}`, answer.content, api),
    ),
  ]);
}

function routes(api) {
  const byTag = new Map();
  for (const [path, methods] of Object.entries(api.paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      const [tag] = operation.tags;
      byTag.set(tag, [...(byTag.get(tag) ?? []), route(path, method, operation, api)]);
    }
  }
  return [...byTag].flatMap(([tag, listed]) => [make("h3", tag), ...listed]);
}

function subjects(api) {
  const channel = ({ $ref }) => api.channels[$ref.split("/").pop()];
  const payload = (reference) => shape(Object.values(channel(reference).messages)[0].payload, api);
  return Object.values(api.operations).map((operation) =>
    folded([make("code", channel(operation.channel).address), operation.summary], () => [
      make("div", make("h4", "Message"), payload(operation.channel)),
      operation.reply && make("div", make("h4", "Reply"), payload(operation.reply.channel)),
    ]),
  );
}

async function read(name, key) {
  const response = await fetch(`/api-docs/${name}.json`, { headers: { Authorization: `Bearer ${key}` } });
  const body = await response.json();
  if (!response.ok) throw new Error(body.detail);
  return body;
}

document.querySelector("form").addEventListener("submit", async (event) => {
  event.preventDefault();
  const key = document.querySelector("input").value.trim();
  const alert = document.querySelector("[role=alert]");
  try {
    const [http, nats] = await Promise.all([read("openapi", key), read("asyncapi", key)]);
    const sections = [make("h2", "HTTP"), ...routes(http), make("h2", "NATS"), ...subjects(nats)];
    document.querySelector("main").replaceChildren(...sections);
    alert.textContent = "";
  } catch (error) {
    alert.textContent = error.message;
  }
});
