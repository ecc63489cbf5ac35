import type { Action, ActionOf, WrittenBody } from "../contract/action";
import { typeOfDocString } from "../contract/body-types";
import { splitMessage, splitRequestLine } from "../contract/message";
import { isJsonType } from "../http/message";
import type { Source } from "../template/syntax/source";
import { type Block, defineParameterType, Given, Then, When } from "./wording";

// {word} would also take a project's own steps, such as: I click "Save"
export const METHOD = defineParameterType({ name: "contracts-method", regexp: /[A-Z][A-Z-]*[A-Z]/ });

export const requestSteps = [
  Given("the query parameters are:", (block: Block) => ({ kind: "addQuery", pairs: block.pairs() })),
  Given("the request body is:", (block: Block) => ({ kind: "addBody", body: bodyIn(block) })),
  Given("the raw request body is:", (block: Block) => ({ kind: "addBody", body: bodyIn(block, "raw") })),
  Given("the request body is the file {string}", (source: Source) => ({
    kind: "addBody",
    body: { form: "file", source },
  })),
  Given("the form fields are:", (block: Block) => ({ kind: "addForm", pairs: block.pairs() })),
  Given("the file {string} is attached as {string}", (file: Source, field: Source) => ({
    kind: "addUpload",
    file,
    field,
  })),
  Given(
    "the file {string} is attached as {string} with type {string}",
    (file: Source, field: Source, type: Source) => ({ kind: "addUpload", file, field, type }),
  ),
  Given("the form part {string} is:", (name: Source, block: Block) => ({ kind: "addPart", name, body: bodyIn(block) })),
  Given("the next request is retried for up to {float} second(s)", (seconds: number) => retried(seconds)),
  Given(
    "the next request is retried for up to {float} second(s) every {float} second(s)",
    (seconds: number, every: number) => retried(seconds, every),
  ),
  Given("the next request waits {float} second(s)", (seconds: number) => ({ kind: "addPause", seconds })),
  Given("only the first {int} event(s) is/are read", (count: number) => ({ kind: "addEventLimit", count })),
  Given("the GraphQL variables are:", (block: Block) => ({ kind: "addGraphqlVariables", data: block.data("pairs") })),

  When("I {contracts-method} (to ){string}", (method: Source, url: Source) => send(method.text, url)),
  When("I {contracts-method} (to ){string} with:", (method: Source, url: Source, block: Block) =>
    send(method.text, url, { body: bodyIn(block) }),
  ),
  When("I {contracts-method} (to ){string} with a(n) {word} session", (method: Source, url: Source, session: Source) =>
    send(method.text, url, { session }),
  ),
  When(
    "I {contracts-method} (to ){string} with a(n) {word} session and:",
    (method: Source, url: Source, session: Source, block: Block) =>
      send(method.text, url, { session, body: bodyIn(block) }),
  ),
  Then("afterwards I {contracts-method} (to ){string}", (method: Source, url: Source) => afterwards(method, url)),
  Then("afterwards I {contracts-method} (to ){string} with:", (method: Source, url: Source, block: Block) =>
    afterwards(method, url, { body: bodyIn(block) }),
  ),
  Then(
    "afterwards I {contracts-method} (to ){string} with a(n) {word} session",
    (method: Source, url: Source, session: Source) => afterwards(method, url, { session }),
  ),
  Then(
    "afterwards I {contracts-method} (to ){string} with a(n) {word} session and:",
    (method: Source, url: Source, session: Source, block: Block) =>
      afterwards(method, url, { session, body: bodyIn(block) }),
  ),
  When("I send the request:", (block: Block) => {
    const { first, headers, body: source } = splitMessage(block.docString());
    return send(...splitRequestLine(first), {
      headers,
      body: source.text.trim() ? { form: "wire", source } : undefined,
    });
  }),
  When("I send the GraphQL query to {string}:", (url: Source, block: Block) =>
    send("POST", url, { body: { form: "graphql", source: block.docString() } }),
  ),
  When("I follow the Location header", () => ({ kind: "follow" })),
  When("I follow the Link header to {string}", (relation: Source) => ({ kind: "follow", relation })),
  When("I follow the link at {string}", (at: Source) => ({ kind: "follow", at })),
  When("I poll {string} for up to {float} second(s)", (url: Source, seconds: number) =>
    send("GET", url, { poll: { seconds } }),
  ),
  When(
    "I poll {string} for up to {float} second(s) every {float} second(s)",
    (url: Source, seconds: number, every: number) => send("GET", url, { poll: { seconds, every } }),
  ),
];

function afterwards(method: Source, url: Source, more?: Partial<ActionOf<"send">>): Action {
  return { kind: "cleanUp", request: send(method.text, url, more) };
}

function send(method: string, url: Source, more?: Partial<ActionOf<"send">>): ActionOf<"send"> {
  return { kind: "send", method, url, ...more };
}

function retried(seconds: number, every?: number): Action {
  return { kind: "addPolling", seconds, every };
}

function bodyIn(block: Block, form?: "raw"): WrittenBody {
  const source = block.docString();
  const type = typeOfDocString(source);
  return { form: form ?? (isJsonType(type) ? "data" : "text"), source, type };
}
