import type { Step } from "../contract/contract";
import type { Node } from "../template/bind/tree";
import { allNodes, childrenOf } from "../template/bind/tree";
import { allOf } from "../template/ops/build";
import type { Expectation } from "./expectations";

export interface StatusSet {
  /** As the steps write it. Undefined if none checks it: a run then fails on 400 and above. */
  written?: string;
  /** `200` or `2XX`, or `default` for any. It is `2XX` if no step checks the status. */
  codes: string[];
}

/** A header or a cookie. Without a template, it must be absent. */
export interface NamedExpectation {
  name: string;
  template?: Node;
}

/** All that the checks after a request expect of its response. */
export interface PlannedResponse {
  status: StatusSet;
  /** By the name in lower case. */
  headers: Map<string, NamedExpectation>;
  cookies: Map<string, NamedExpectation>;
  /** Every check of the body that a template can say, as one template. A saved field must be there. */
  body?: Node;
  text?: Node;
  isEmpty: boolean;
  /** The expectations that the fields above do not hold. */
  residual: (Expectation & { step: Step })[];
}

export function responseOf(checks: readonly (Step & { expectations: Expectation[] })[]): PlannedResponse {
  const all = checks.flatMap((step) => step.expectations.map((expectation) => ({ ...expectation, step })));
  const status = statusSetOf(all.flatMap((each) => (each.on === "status" ? each.text : [])));
  const response: PlannedResponse = { status, headers: new Map(), cookies: new Map(), isEmpty: false, residual: [] };
  const bodies: Node[] = [];
  for (const each of all) {
    if (each.on === "header") addNamed(response.headers, each.name.toLowerCase(), each) || response.residual.push(each);
    else if (each.on === "cookie") addNamed(response.cookies, each.name, each);
    else if (each.on === "body" && each.whole) bodies.push(each.whole);
    else if (each.on === "text") response.text = both(response.text, each.template);
    else if (each.on === "empty") response.isEmpty = true;
    else if (each.on !== "status" || each.text !== status.written) response.residual.push(each);
  }
  response.body = bodies.length > 1 ? allOf(...bodies) : bodies[0];
  return response;
}

function both(earlier: Node | undefined, later: Node): Node {
  return earlier ? allOf(earlier, later) : later;
}

/** False if one step requires what another forbids. */
function addNamed(all: Map<string, NamedExpectation>, key: string, { name, template }: NamedExpectation): boolean {
  const earlier = all.get(key);
  if (earlier && !earlier.template !== !template) return false;
  all.set(key, { name: earlier?.name ?? name, template: template && both(earlier?.template, template) });
  return true;
}

/** Of several checks of the status, the first that names one exact status counts. */
function statusSetOf(texts: string[]): StatusSet {
  const sets = texts.map((written) => ({
    written,
    codes: (written.toUpperCase().match(/\b[1-5](?:\d\d|XX)\b/g) as string[] | null) ?? ["default"],
  }));
  return sets.find(({ codes }) => /^\d+$/.test(codes.join())) ?? sets[0] ?? { codes: ["2XX"] };
}

/** The media type that a check of the Content-Type header names, as a text or within a pattern. */
export function statedMediaType({ headers }: PlannedResponse): string | undefined {
  const template = headers.get("content-type")?.template;
  const texts = [...(template ? allNodes(template, (node) => (node.kind === "not" ? [] : childrenOf(node))) : [])].map(
    (node) => {
      if (node.kind === "pattern") return node.regex.source.replaceAll("\\", "");
      return node.kind === "text" ? node.pieces.join(" ") : node.kind === "literal" ? String(node.value) : "";
    },
  );
  return /[\w.+-]+\/[\w.+-]+/.exec(texts.join(" "))?.[0].toLowerCase();
}
