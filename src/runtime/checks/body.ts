import type { ActionOf } from "../../contract/action";
import { pathOfCheck } from "../../contract/promise";
import { formatPath } from "../../json/path";
import { firstItemWithoutMatch, sameNameElsewhere } from "../../json/path-diagnostics";
import { describeValue, preview } from "../../json/print";
import { parseQuery, singleKeyOf } from "../../json/query";
import type { Json } from "../../json/value";
import type { PathSegment } from "../../json/walk";
import { unwrap } from "../../template/bind/tree";
import { compareValues, withoutPaths } from "../../template/match/same";
import { isEmptyTemplate } from "../../template/syntax/parser";
import type { Source } from "../../template/syntax/source";
import { StepError } from "../../text/step-error";
import { count, reveal } from "../../text/words";
import { failFor } from "../exchanges/failure";
import { quoteBody } from "../exchanges/record";
import type { Checking } from "./checking";
import { failWithDifferences, matchSubject } from "./compare";
import type { Subject } from "./subject";
import { failForNothingAt, queryOf, refuseWrongPath, responseData, selectFromBody } from "./subject";
import { refuseVacuousTemplate } from "./vacuous";

export function matchBody(checking: Checking, action: ActionOf<"expectBody">): void {
  const { exchange, scope } = checking;
  const [{ template: written, partial, isInline }, at] = [
    action,
    pathOfCheck(action, checking.scope.project.settings.envelope),
  ];
  // What a partial template lists was picked by a person, so only an empty one is filled in.
  const mayRevise = checking.repairs && !isInline && (!partial || isEmptyTemplate(written));
  if (mayRevise && checking.repairs?.(written, selectFromBody(checking, at).value, exchange)) return;
  const template = scope.template(written);
  const query = at && queryOf(checking, at);
  refuseVacuousTemplate(template, query);
  const subject = { ...selectFromBody(checking, query), isRevisable: !isInline && !partial };
  matchSubject(checking, exchange, subject, template, partial);
  suspectMissingParent(checking, subject);
  const lacking =
    query &&
    !query.singular &&
    !subject.missingParent &&
    unwrap(template).kind === "each" &&
    firstItemWithoutMatch(query, responseData(checking));
  if (lacking) {
    const advice = "If it may be left out, check the items with Optional(…), or filter them, as in items[?@.name]";
    checking.suspect(exchange, `${lacking} has nothing for ${query.text}, so Each did not check it. ${advice}`);
  }
}

function suspectMissingParent(checking: Checking, { name, missingParent }: Subject): void {
  if (missingParent)
    checking.suspect(
      checking.exchange,
      `${missingParent}, so ${name} checks nothing. If it may be left out, write a template with Optional(…).`,
    );
}

/** What is at the path, which must be something. */
export function existingValue(checking: Checking, path: Source): Json {
  const { value, query } = selectFromBody(checking, path);
  if (query && !query.singular && (value as Json[]).length === 0) failForNothingAt(checking, query, value);
  return value;
}

export function checkPresence(checking: Checking, path: Source): void {
  existingValue(checking, path);
  const query = queryOf(checking, path);
  const lacking = firstItemWithoutMatch(query, responseData(checking));
  if (lacking === undefined) return;
  const advice = "To ask for it in only some, filter them, as in items[?@.name]";
  failFor(checking.exchange, `${query.text} should exist in every item, and ${lacking} lacks it. ${advice}`);
}

export function checkAbsence(checking: Checking, path: Source): void {
  const query = queryOf(checking, path);
  const body = responseData(checking);
  const [place] = query.locate(body);
  if (!place) {
    refuseWrongPath(checking, query, body, true);
    const elsewhere = sameNameElsewhere(query, body, (name) => checking.masks().isSecretField(name));
    if (elsewhere) {
      const advice = `For any depth, write $..${query.singular?.at(-1)}. If only this place is meant, use Absent in a template.`;
      checking.suspect(
        checking.exchange,
        `${query.text} should not exist, and there is one at ${reveal(elsewhere)}. ${advice}`,
      );
    }
    return;
  }
  const { value, name } = selectFromBody(checking, parseQuery(formatPath(place)));
  const shown = preview(checking.masks().value(value, String(place.at(-1))), 80);
  failFor(checking.exchange, `${name} should not exist, and it is ${shown}`);
}

export function checkItemCount(checking: Checking, path: Source, expected: number): void {
  const subject = selectFromBody(checking, path);
  const { value, name, query } = subject;
  const [only] = Array.isArray(value) && value.length === 1 ? value : [];
  // After a filter, "tags" is one match however many tags there are.
  const endsInName = query && !query.singular && typeof singleKeyOf(query.segments.at(-1) as PathSegment) === "string";
  if (endsInName && Array.isArray(only) && expected === 1 && only.length !== 1) {
    const found = `has one match, a list of ${count(only.length, "item")}`;
    failFor(checking.exchange, `${name} ${found}. To count that list's items, write ${name}[*]`);
  }
  if (Array.isArray(value) && value.length === expected) {
    suspectMissingParent(checking, subject);
    return;
  }
  const found = Array.isArray(value)
    ? `has ${count(value.length, "item")}`
    : `is ${describeValue(checking.masks().value(value))}`;
  failFor(checking.exchange, `${name} ${found}, and the contract expects ${count(expected, "item")}.`);
}

export function checkEmpty(checking: Checking): void {
  const exchange = checking.exchange;
  if (exchange.response.body.length === 0) return;
  failFor(exchange, `it should be empty. ${quoteBody(exchange, checking.masks())}`);
}

export function checkSame(checking: Checking, savedName: Source, ignored: Source[]): void {
  const name = checking.scope.text(savedName);
  const [exchange, saved] = [checking.exchange, checking.scope.variables.savedResponse(name)];
  if (exchange === saved)
    throw new StepError(`"${name}" is this very response. Send another request before comparing them.`);
  const queries = ignored.map((path) => queryOf(checking, path));
  const trim = (body: Json): Json =>
    withoutPaths(
      body,
      queries.flatMap((query) => query.locate(body)),
    );
  const bodies = [responseData(checking), responseData(checking, saved)];
  for (const query of queries) {
    if (bodies.some((body) => query.locate(body).length > 0)) continue;
    for (const body of bodies) refuseWrongPath(checking, query, body, true);
  }
  const [value, before] = bodies.map(trim) as [Json, Json];
  const differences = compareValues(before, value);
  if (differences.length > 0)
    failWithDifferences(checking, exchange, { value, name: "its body" }, differences, { from: `"${name}"` });
}
