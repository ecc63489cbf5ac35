import { isUtf8 } from "node:buffer";
import type { Pair, WrittenBody } from "../../../contract/action";
import { JSON_TYPE } from "../../../contract/body-types";
import type { Line } from "../../../contract/draft";
import { wordsOf } from "../../../text/names";
import { jsonIn, readDataFile } from "../common/files";
import {
  type MarkedText,
  mark,
  quoted,
  sketchOf,
  sourceOf,
  splitAtMarks,
  templateOf,
  variablesIn,
} from "../common/marked-text";
import { untranslatable } from "../common/pending";
import { hasSubstitution, type Substitution } from "./substitution";
import type { Test } from "./test";
import { textOf } from "./yaml";

/** The content types that gabbi reads as JSON, and as text. */
export const TYPES = {
  JsonType: /^(application\/json|[\w./-]+\+json) *(;|$)/i,
  TextType: /^(text\/|application\/(json|xml|javascript)|[\w./-]+\+(json|xml))/i,
};
const USUAL_INTERVAL = 0.25;
const SHORT_WAIT = 2;

function bodyOf(fill: Substitution): WrittenBody | undefined {
  const { test, chain } = fill;
  const data = test.get("data");
  if (data.value === undefined || data.value === "") return undefined;
  const written = test.header("request_headers", "content-type")?.text ?? "";
  const isJson = TYPES.JsonType.test(written);
  const type = /^[\w.+-]+\/[\w.+;= -]+$/.test(written) ? written : isJson ? JSON_TYPE : "text/plain";
  if (typeof data.value !== "string") {
    if (!isJson)
      untranslatable("a Python content handler wrote this data. Use a plugin's contentHandlers, or defineFixture");
    return { form: "data", source: templateOf(fill.value(data.value)), type };
  }
  const file = data.value.startsWith("<@") ? readDataFile(data, data.value.slice(2)) : undefined;
  if (file && !(TYPES.TextType.test(written) && isUtf8(file.bytes) && hasSubstitution(file.bytes.toString())))
    return { form: "file", source: { text: chain.suite.files.copy(file) } };
  const text = fill.text(file?.bytes.toString() ?? data.value);
  if (isJson && variablesIn(text).length === 0 && !text.includes("\r")) return { form: "raw", source: { text }, type };
  const value = isJson && variablesIn(text).length > 0 ? jsonIn(text) : undefined;
  if (value !== undefined) return { form: "data", source: templateOf(sketchOf(value, quoted, quoted)), type };
  // Outside a string gabbi fills in bare text, which a doc string of JSON would put in quotes.
  return { form: "text", source: sourceOf(text), type: isJson ? "text/plain" : type };
}

/** gabbi puts a value into a URL as it is, and a step would percent-encode it. That cannot change an id. */
function urlLines(fill: Substitution): [before: Line[], url: MarkedText] {
  const { test, chain } = fill;
  const written = fill.text(test.url);
  chain.urls.set(test, written);
  const path = written.replace(new RegExp(`^${mark("api.url")}(?=/|$)`), "") || "/";
  const isSecure = test.is("ssl") && !/^(?:\w+:\/\/|\ufdd0)/.test(path);
  const url = isSecure ? mark("secure") + path.replace(/^\/?/, "/") : path;
  const mayChange = (piece: string, index: number, [start]: string[]): boolean =>
    index % 2 === 1 && !(index === 1 && start === "") && !/^(?:uu|gu)?id\d*$/i.test(wordsOf(piece).at(-1) ?? "");
  if (!splitAtMarks(url).some(mayChange)) return [[], url];
  return [[{ kind: "setVariable", name: { text: "url" }, template: { text: quoted(url) } }], mark("url")];
}

function queryLines(fill: Substitution): Line[] {
  const pairs = fill.test.entries("query_parameters").flatMap(([name, { value = null }]) => {
    const values = Array.isArray(value) ? value : [value];
    return values.map((each): Pair => [sourceOf(textOf(name)), sourceOf(fill.sent(name, each))]);
  });
  return pairs.length > 0 ? [{ kind: "addQuery", pairs }] : [];
}

/** gabbi counts tries, and a step counts seconds. A very short delay is stretched, so that all the tries fit in. */
function pollOf(test: Test): { seconds: number; every?: number } | undefined {
  const given = new Map(test.entries("poll"));
  const [tries, delay] = ["count", "delay"].map((key) => Number(given.get(key)?.text ?? 1)) as [number, number];
  if (!(tries >= 1 && delay >= 0)) untranslatable("a poll needs a count and a delay that are written as numbers");
  const waits = Math.trunc(tries) - 1;
  if (waits === 0) return undefined;
  const every = Math.ceil(Math.max(delay, Math.min(USUAL_INTERVAL, SHORT_WAIT / waits)) * 1000 - 1e-6) / 1000;
  return { seconds: Number((waits * every).toFixed(3)), every: every === USUAL_INTERVAL ? undefined : every };
}

/** `cleanUp` follows the checks. */
export function requestLines(fill: Substitution): { request: Line[]; cleanUp: Line[] } {
  const { test, chain } = fill;
  const [before, url] = urlLines(fill);
  if (!/^[A-Z][A-Z-]*[A-Z]$/.test(test.method)) untranslatable("no step sends this method");
  const body = bodyOf(fill);
  const implied = new Map([["content-type", body && "type" in body ? body.type : undefined], ...chain.headers]);
  const all = test
    .entries("request_headers")
    .filter(([name, part]) => part.text === undefined || implied.get(name.toLowerCase()) !== part.text)
    .map(([name, part]): Pair => [sourceOf(fill.text(name)), sourceOf(fill.sent(name, part.value))]);
  // A request as on the wire cannot have a variable in a header's name.
  const named = all.filter(([name]) => name.text.includes("${"));
  const headers = all.filter((pair) => !named.includes(pair));
  if (headers.some(([name]) => !/^[\w!#$%&'*+.^`|~-]+$/.test(name.text)))
    untranslatable("no header can have this name");
  const request: Line[] = [
    ...before,
    ...queryLines(fill),
    ...named.map((pair): Line => ({ kind: "setHeaders", headers: [pair] })),
    { kind: "send", method: test.method, url: sourceOf(url), headers: headers[0] && headers, body, poll: pollOf(test) },
  ];
  return { request, cleanUp: named.map(([name]) => ({ kind: "withholdHeader", name })) };
}
