import type { Line, ScenarioDraft } from "../../../contract/draft";
import { plain } from "../../../contract/draft";
import type { Operation } from "../../../openapi/reading/description";
import { WRITES_EXISTING } from "../../../runtime/scenario/writes";
import { capitalised } from "../../../text/names";
import { clip } from "../../../text/words";
import { successOf } from "./content";
import type { ImportContext } from "./context";
import { refusalsOf } from "./refusals";
import type { Variation } from "./request";
import { requestLines } from "./request";
import { askingLines, responseLines } from "./response";
import { addsMembership, asSetUp, givenLines, saveAndCleanUpLines } from "./things/set-up";
import { awaitingLines, callbacksOf, LISTEN } from "./webhooks";

const LONGEST_NAME = 100;
const NO_SUCCESS = "This is skipped until someone says what a success looks like: the description lists none.";
export const WRITES = "writes";
/** A draft's tags have no `@`. */
export const WRITES_EXISTING_TAG = WRITES_EXISTING.slice(1);

const isRead = ({ method }: Operation): boolean => ["GET", "HEAD", "OPTIONS", "TRACE", "QUERY"].includes(method);

/** The scenario for an operation's first success, and then those for its callbacks and, with `errors`, its refusals. */
export function scenariosOf(operation: Operation, context: ImportContext, errors = false): ScenarioDraft[] {
  const needs = context.finder.of(operation);
  const [heading, success] = [headingOf(operation), successOf(operation)];
  const tags = [...(heading.tags ?? []), ...writeTagsOf(operation, context)];
  const given = [...givenLines(needs, context), ...membershipLines(operation, context)];
  const succeeding = (variation: Variation): Line[] => {
    const request = [...askingLines(operation), ...requestLines(operation, context, variation)];
    const [status, ...checks] = responseLines(operation, success, context) as [Line, ...Line[]];
    // The clean-up comes before any check that could fail.
    return [...request, status, ...saveAndCleanUpLines(operation, context), ...checks];
  };
  const main = { ...heading, tags, lines: [...given, ...succeeding({})] };
  if (!success)
    return [
      { ...main, tags: [...tags, "skip"], description: [heading.description, NO_SUCCESS].filter(Boolean).join("\n\n") },
    ];

  const callbacks = callbacksOf(operation, context).map(({ name, request, variation }) => ({
    name: `${heading.name}, and its callback ${name}`,
    tags,
    lines: [...given, LISTEN, ...succeeding(variation), ...awaitingLines(request, context)],
  }));
  const refusals = (errors ? refusalsOf(operation, context) : []).map(({ words, responses, variation, lines = [] }) => {
    const [only, other] = responses;
    const status: Line = { kind: "expectStatus", status: plain(responses.map((each) => each.status).join(" or ")) };
    const checks = other ? [status] : responseLines(operation, only, context);
    return {
      name: `${heading.name}: refused ${words}`,
      tags,
      lines: [...given, ...lines, ...requestLines(operation, context, variation), ...checks],
    };
  });
  return [main, ...callbacks, ...refusals];
}

/** A read or a DELETE of a membership needs the PUT that makes it. */
function membershipLines(operation: Operation, context: ImportContext): Line[] {
  const put = context.finder.producers.at("PUT", operation.path);
  if (
    !put ||
    put === operation ||
    operation.method === "POST" ||
    context.finder.producerAt(put) ||
    !addsMembership(put, context)
  )
    return [];
  return asSetUp([
    ...requestLines(put, context),
    ...(operation.method === "DELETE" ? [] : saveAndCleanUpLines(put, context)),
  ]).filter(({ kind }) => kind !== "comment");
}

/** A POST that makes no new thing may change an old one too, as `/users/{name}/rename` and `/me/avatar` do. */
export function writeTagsOf(operation: Operation, { finder }: ImportContext): string[] {
  const { things, isOwn, parameters } = finder.of(operation);
  if (isRead(operation)) return things.length > 0 ? [WRITES] : [];
  const namesNothing = parameters.size === 0 && !finder.producers.at("DELETE", operation.path);
  const isHarmless =
    isOwn || (operation.method === "POST" && (namesNothing || finder.producerAt(operation) !== undefined));
  return isHarmless ? [WRITES] : [WRITES, WRITES_EXISTING_TAG];
}

/** A summary of several sentences gives its first to the name, and all of it to the description. */
export function headingOf({ node, method, path }: Operation): Omit<ScenarioDraft, "lines"> {
  const [summary = "", description] = [node.get("summary").text?.trim(), node.get("description").text?.trim()];
  const identifier = node
    .get("operationId")
    .text?.replace(/([a-z\d])([A-Z])(?=[a-z])/g, (_, last, first) => `${last} ${first.toLowerCase()}`)
    .replace(/[_-]+/g, " ");
  const isLong = summary.length > LONGEST_NAME || summary.includes("\n\n");
  const short = isLong ? clip(summary.split(/(?<=\.)\s|\n\n/)[0] ?? "", LONGEST_NAME) : summary;
  return {
    name: short.replace(/(?<!\.)\.$/, "") || capitalised(identifier ?? "") || `${method} ${path}`,
    description: [isLong && summary, description !== summary && description].filter(Boolean).join("\n\n"),
    tags: node.get("deprecated").value === true ? ["deprecated"] : [],
  };
}
