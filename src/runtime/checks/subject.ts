import { readable } from "../../http/decompress";
import { headerValue } from "../../http/message";
import { JsonError } from "../../json/error";
import { existingDepth, formatPath, type Segment, valueAt } from "../../json/path";
import { diagnosePath, missingParent } from "../../json/path-diagnostics";
import { parseQuery, type Query, select } from "../../json/query";
import type { Json } from "../../json/value";
import { escapeInPath } from "../../plan/resolver";
import { interpolate, missingKeyAdvice } from "../../template/bind/variables";
import { type PathPattern, patternText } from "../../template/diff/groups";
import type { Source } from "../../template/syntax/source";
import { messageOf, reveal } from "../../text/words";
import type { Exchange } from "../exchanges/exchange";
import { fail, failFor } from "../exchanges/failure";
import { quoteBody } from "../exchanges/record";
import type { Checking } from "./checking";

/** A value that a step checks, with the words and paths by which messages speak of it. */
export interface Subject {
  /** `update` can revise the template that it is held to. */
  isRevisable?: boolean;
  value: Json;
  /** "its body", or a path. */
  name: string;
  query?: Query;
  /** Why a path with many matches has none, if it never reaches a list. */
  missingParent?: string;
  pathOf?(pattern: PathPattern): string;
}

export function responseText({ exchange }: Checking): string {
  return reading(exchange, () => exchange.text());
}

export function responseBytes({ exchange }: Checking): Buffer {
  return reading(exchange, () => readable(exchange.response.body));
}

function reading<Body>(exchange: Exchange, read: () => Body): Body {
  try {
    return read();
  } catch (error) {
    return failFor(exchange, `${messageOf(error)}`);
  }
}

export function responseData(checking: Checking, exchange = checking.exchange): Json {
  const { mediaType, response } = exchange;
  const location = response.status >= 300 && response.status < 400 && headerValue(response.headers, "location");
  if (location && exchange.dataIfAny() === undefined) {
    const advice = "To check what is there, add this step before the request: Given redirects are followed";
    fail(`${exchange.summary}, which points to ${reveal(location)} and has no JSON of its own. ${advice}`, {
      about: exchange,
    });
  }
  if (response.body.length === 0) {
    failFor(
      exchange,
      `its body is empty, where the contract expects JSON. If that is intended, use the step: the response should be empty`,
    );
  }
  try {
    return exchange.data();
  } catch (error) {
    const text = exchange.textIfAny() ?? failFor(exchange, `${messageOf(error)}`);
    const masks = checking.masks();
    if (error instanceof JsonError && (/^\s*</.test(text) || !exchange.isDataType)) {
      const kind = /^\s*<(?:!doctype html|html|head|body)/i.test(text)
        ? "an HTML page"
        : (mediaType ?? "of no stated type");
      const advice =
        "Check the address and the Accept header, or check the body as text with: the response text should match:";
      failFor(exchange, `its body is ${kind}, not JSON. ${quoteBody(exchange, masks)}\n\n${advice}`);
    }
    const kind = error instanceof JsonError ? "JSON" : mediaType;
    return failFor(
      exchange,
      `its body is not valid ${kind}: ${maskedCause(() => exchange.parse(masks.rawText(text)))}`,
    );
  }
}

/** An error's excerpt could cut a secret in half and so hide it from masking. `parseMasked` avoids that. */
export function maskedCause(parseMasked: () => unknown): string {
  try {
    parseMasked();
    return "the fault is within a secret.";
  } catch (error) {
    return messageOf(error);
  }
}

export function queryOf(checking: Checking, path: Source): Query {
  return parseQuery(interpolate(path, checking.scope.variables, escapeInPath));
}

export function selectFromBody(checking: Checking, path?: Source | Query): Subject {
  const body = responseData(checking);
  if (!path) return { value: body, name: "its body" };
  const query = "locate" in path ? path : queryOf(checking, path);
  const value = select(query, body);
  if (value === undefined) failForNothingAt(checking, query, body);
  if (!query.singular && (value as Json[]).length === 0) refuseWrongPath(checking, query, body);
  const parent = !query.singular && (value as Json[]).length === 0 ? missingParent(query, body) : undefined;
  const pathOf = (pattern: PathPattern): string => {
    if (query.singular) return formatPath(query.singular) + patternText(pattern);
    const [first, ...rest] = pattern;
    const place = typeof first === "number" ? query.locate(body)[first] : undefined;
    return (place ? formatPath(place) : query.text) + patternText(rest);
  };
  return { value, name: query.text, query, pathOf, missingParent: parent };
}

/** For a path that finds nothing, which proves nothing if it looks in the wrong place. */
export function refuseWrongPath({ exchange }: Checking, query: Query, body: Json, seeksAbsence = false): void {
  const problem = diagnosePath(query, body, seeksAbsence);
  if (problem) failFor(exchange, `${query.text} looks in the wrong place, so it checks nothing.\n${reveal(problem)}`);
}

export function failForNothingAt(checking: Checking, query: Query, body: Json): never {
  const start = `its body has nothing at ${query.text}.`;
  if (!query.singular) failFor(checking.exchange, start);
  const found = query.singular.slice(0, existingDepth(body, query.singular));
  const there = missingKeyAdvice(valueAt(body, found) as Json, query.singular[found.length] as Segment);
  return failFor(checking.exchange, `${start}\nThe path ends at ${formatPath(found)}. ${there}`);
}
