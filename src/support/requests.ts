import { isJsonType, mediaTypeOf, toHeaderMap } from "../http/message";
import { encodeInUrl, parseHttpUrl } from "../http/url";
import { describeValue } from "../json/print";
import type { Source } from "../template/source";
import { interpolate } from "../template/variables";
import { dataBody, docStringBody, textBody } from "./bodies";
import { responseHeader } from "./checks/headers";
import { refuseUncheckedError } from "./checks/status";
import { selectFromBody } from "./checks/subject";
import { FORM_TYPE } from "./content-handlers";
import type { Order } from "./conversation";
import { toMilliseconds } from "./deadline";
import type { Exchange } from "./exchange";
import { fail } from "./failure";
import type { DocString } from "./feature-step";
import { DEFAULT_POLL_INTERVAL, firstTryLimit, Poll } from "./poll";
import type { Scenario } from "./scenario";
import { splitMessage, splitRequestLine } from "./wire";

function addressOf(scenario: Scenario, written: Source): Pick<Order, "url" | "writtenUrl" | "pointedBy"> {
  let pointedBy: Exchange | undefined;
  const url = interpolate(written, scenario.variables, (text, before, name) => {
    const choosesHost = !before.replace("://", "").includes("/");
    if (choosesHost) pointedBy ??= scenario.variables.originOf(name);
    return encodeInUrl(text, before);
  });
  return { url, writtenUrl: written.text.startsWith("${") ? undefined : written.text, pointedBy };
}

export async function request(
  scenario: Scenario,
  method: Source,
  url: Source,
  { body, session }: { body?: DocString; session?: Source } = {},
): Promise<void> {
  const { conversation } = scenario;
  // Before anything else, since an unchecked error is the likelier cause of whatever else is wrong.
  refuseUncheckedError(scenario);
  const identity = session && (await conversation.session(session.text));
  const address = addressOf(scenario, url);
  if (body) conversation.draft.setBody(docStringBody(scenario, body));
  await conversation.send({ method: method.text, ...address, identity });
}

export async function requestAsOnTheWire(scenario: Scenario, docString: DocString): Promise<void> {
  const { first, headers: written, body } = splitMessage(docString);
  const [method, url] = splitRequestLine(first);
  const headers = toHeaderMap(written.map(([name, value]) => [name.text, scenario.text(value)]));
  const address = addressOf(scenario, url);
  if (body.text.trim() !== "") {
    const type = mediaTypeOf(headers)?.essence ?? "";
    const text = (): string =>
      interpolate(body, scenario.variables, (value) => (type === FORM_TYPE ? encodeURIComponent(value) : value));
    // Variables in JSON go in as values, so that a quote in one cannot break the body.
    const isJsonWithVariables = isJsonType(type) && body.text.includes("${");
    scenario.conversation.draft.setBody(
      isJsonWithVariables ? dataBody(scenario.value(body, "a request body")) : textBody(text()),
    );
  }
  await scenario.conversation.send({ method, ...address, headers });
}

export async function requestGraphql(scenario: Scenario, url: Source, written: DocString): Promise<void> {
  const { draft } = scenario.conversation;
  // GraphQL's strings have JSON's escapes.
  const query = interpolate(written, scenario.variables, (text) => JSON.stringify(text).slice(1, -1));
  const variables = draft.graphqlVariables;
  draft.graphqlVariables = undefined;
  draft.setBody(dataBody(variables === undefined ? { query } : { query, variables }));
  await scenario.conversation.send({ method: "POST", ...addressOf(scenario, url) });
}

async function follow(scenario: Scenario, link: string): Promise<void> {
  const pointedBy = scenario.conversation.response();
  const url = parseHttpUrl(link, pointedBy.response.url).href;
  await scenario.conversation.send({ method: "GET", url, pointedBy, identity: pointedBy.circumstances.identity });
}

export function followLocation(scenario: Scenario): Promise<void> {
  refuseUncheckedError(scenario);
  return follow(scenario, responseHeader(scenario, "Location")[0] as string);
}

export function followLink(scenario: Scenario, path: Source): Promise<void> {
  refuseUncheckedError(scenario);
  const { value, name, query } = selectFromBody(scenario, path);
  const link = !query?.singular && Array.isArray(value) && value.length === 1 ? value[0] : value;
  if (typeof link === "string") return follow(scenario, link);
  const found = describeValue(scenario.masks().value(value));
  return fail(`${scenario.conversation.response().summary}, but ${name} is ${found}, not a link.`);
}

export async function poll(scenario: Scenario, url: Source, seconds: number, everySeconds?: number): Promise<void> {
  const { conversation } = scenario;
  const duration = toMilliseconds(seconds);
  const interval = everySeconds === undefined ? DEFAULT_POLL_INTERVAL : toMilliseconds(everySeconds);
  const started = performance.now();
  const plan = await conversation.send({ method: "GET", ...addressOf(scenario, url) }, firstTryLimit(duration));
  conversation.poll = new Poll(scenario, plan, { started, duration, interval });
}
