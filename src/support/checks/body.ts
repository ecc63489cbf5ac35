import { formatPath, parseSegments, reach, type Segment, valueAt } from "../../json/path";
import { describeValue, preview } from "../../json/print";
import { parseQuery, type Query } from "../../json/query";
import { isObject, type Json } from "../../json/value";
import { compareValues, without } from "../../match/same";
import { isEmptyTemplate } from "../../template/parser";
import type { Source } from "../../template/source";
import { StepError } from "../../text/step-error";
import { nearest } from "../../text/suggest";
import { count } from "../../text/words";
import { quoteBody } from "../exchange-record";
import { fail } from "../failure";
import type { Scenario } from "../scenario";
import { settings } from "../settings";
import { failWithDifferences, matchSubject } from "./compare";
import { failForNothingAt, queryOf, responseData, selectFromBody } from "./subject";

interface BodyOptions {
  at?: Source | Query;
  partial?: boolean;
}

export function matchBody(scenario: Scenario, written: Source, { at, partial }: BodyOptions = {}): void {
  const { summary } = scenario.conversation.response();
  const template = scenario.template(written);
  matchSubject(scenario, summary, selectFromBody(scenario, at), template, partial);
}

/** The same for a doc string or a file, which `cucumber-contracts update` may record or revise. */
export function matchContract(scenario: Scenario, written: Source, options: BodyOptions = {}): void {
  const { updater, conversation } = scenario;
  // What a partial template lists was picked by a person, so only an empty one is filled in.
  const mayRevise = updater && (!options.partial || isEmptyTemplate(written));
  if (mayRevise && updater.repairs(written, selectFromBody(scenario, options.at).value, conversation.response()))
    return;
  matchBody(scenario, written, options);
}

export function matchFile(scenario: Scenario, name: Source): void {
  matchContract(scenario, scenario.definitions.fileTemplate({ ...name, text: scenario.text(name) }));
}

export function envelopeQuery(name: string): Query {
  const { envelope } = settings();
  return parseQuery(formatPath([...((envelope && parseSegments(`.${envelope}`)) || []), name]));
}

/** What is at the path, which must be something. */
export function existingValue(scenario: Scenario, path: Source): Json {
  const { value, query } = selectFromBody(scenario, path);
  if (query && !query.singular && (value as Json[]).length === 0) failForNothingAt(scenario, query, value);
  return value;
}

export function checkAbsence(scenario: Scenario, path: Source): void {
  const query = queryOf(scenario, path);
  const body = responseData(scenario);
  const [place] = query.locate(body);
  if (!place) {
    if (query.singular) refuseMistypedParent(scenario, query.singular, body);
    return;
  }
  const { value, name } = selectFromBody(scenario, parseQuery(formatPath(place)));
  const shown = preview(scenario.masks().value(value, String(place.at(-1))), 80);
  fail(`${scenario.conversation.response().summary}, but ${name} should not exist, and it is ${shown}`);
}

/** Nothing exists below a mistyped name, so the check could never fail. */
function refuseMistypedParent(scenario: Scenario, path: Segment[], body: Json): void {
  const found = path.slice(0, reach(body, path));
  const [holder, absent] = [valueAt(body, found), path[found.length]];
  if (found.length >= path.length - 1 || !isObject(holder) || typeof absent !== "string") return;
  // Few slips are in the first letter, and "data" is only two edits from "meta".
  const alike = Object.keys(holder).filter((key) => key[0]?.toLowerCase() === absent[0]?.toLowerCase());
  const likely = nearest(absent, alike, 0.25);
  if (likely === undefined) return;
  const parent = formatPath([...found, absent]);
  fail(
    `${scenario.conversation.response().summary}, but its body has nothing at ${parent}, so nothing below that is checked. ` +
      `Did you mean ${likely}? If not, check that ${parent} itself does not exist.`,
  );
}

export function checkItemCount(scenario: Scenario, path: Source, expected: number): void {
  const { value, name } = selectFromBody(scenario, path);
  if (Array.isArray(value) && value.length === expected) return;
  const found = Array.isArray(value)
    ? `has ${count(value.length, "item")}`
    : `is ${describeValue(scenario.masks().value(value))}`;
  fail(
    `${scenario.conversation.response().summary}, but ${name} ${found}, and the contract expects ${count(expected, "item")}.`,
  );
}

export function checkEmpty(scenario: Scenario): void {
  const exchange = scenario.conversation.response();
  if (exchange.response.body.length === 0) return;
  fail(`${exchange.summary}, but it should be empty. ${quoteBody(exchange, scenario.masks())}`);
}

export function checkSame(scenario: Scenario, savedName: Source, ignored: Source[]): void {
  const name = scenario.text(savedName);
  const [exchange, saved] = [scenario.conversation.response(), scenario.variables.savedResponse(name)];
  if (exchange === saved)
    throw new StepError(`"${name}" is this very response. Send another request before comparing them.`);
  const queries = ignored.map((path) => queryOf(scenario, path));
  const trim = (body: Json): Json =>
    without(
      body,
      queries.flatMap((query) => query.locate(body)),
    );
  const value = trim(responseData(scenario));
  const differences = compareValues(trim(responseData(scenario, saved)), value);
  if (differences.length > 0)
    failWithDifferences(scenario, exchange.summary, { value, name: "its body" }, differences, `"${name}"`);
}
