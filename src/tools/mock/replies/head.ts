import { STATUS_CODES } from "node:http";
import { statusTest } from "../../../contract/status";
import { fromValue } from "../../../template/bind/data";
import type { Node } from "../../../template/bind/tree";
import { allOf, atPath, exactly, GENERATED, matching, oneOf } from "../../../template/ops/build";
import type { Source } from "../../../template/syntax/source";
import { EMPTY, preferably } from "./constraints";

const WITHOUT_BODY = [204, 304];
const LIKELIEST = [200, 201, 202, 204, 302, 301, 400, 404, 500];
const USUAL_HEADERS = new Map<string, string | RegExp>([
  ["content-type", "application/json"],
  ["cache-control", "no-cache"],
  ["etag", '"33a64df5"'],
  ["set-cookie", /^session=[a-f\d]{16}; Path=\/$/],
  ["retry-after", "1"],
  ["date", "Mon, 05 Jan 2026 09:30:00 GMT"],
  ["last-modified", "Mon, 05 Jan 2026 09:30:00 GMT"],
  ["content-encoding", "gzip"],
]);

const STATUS = { ...GENERATED };

/** A status is never a value of the request, even if it has the same digits. */
export const isStatus = (node: Node): boolean => node.at === STATUS;

export function statusAmong(codes: number[]): Node {
  const among = (chosen: number[]): Node => atPath(["status"], oneOf(...chosen.map((code) => fromValue(code, STATUS))));
  const [bare, others] = [true, false].map((isBare) => codes.filter((code) => WITHOUT_BODY.includes(code) === isBare));
  return oneOf(among(others as number[]), allOf(among(bare as number[]), ...EMPTY));
}

export function statusIn(written: Source): Node {
  const holds = statusTest(written);
  const [, digits, reason = ""] = /^(\d{3})(?: +(\D+))?$/.exec(written.text.trim()) ?? [];
  const codes = digits ? [Number(digits)] : [...new Set([...LIKELIEST, ...Object.keys(STATUS_CODES).map(Number)])];
  const status = statusAmong(codes.filter((code) => code >= 200 && holds(code, reason)));
  return !digits || holds(Number(digits), "")
    ? status
    : allOf(status, atPath(["reason"], exactly(reason.replaceAll("...", "OK"))));
}

export function header(written: string, node: Node, mayBeUsual = true): Node {
  const name = written.toLowerCase();
  const usual = mayBeUsual ? USUAL_HEADERS.get(name) : undefined;
  return atPath(
    ["headers", name],
    usual === undefined ? node : allOf(node, preferably(typeof usual === "string" ? exactly(usual) : matching(usual))),
  );
}
