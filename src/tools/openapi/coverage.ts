import type { Description, Operation, Response } from "../../openapi/reading/description";
import { Routes, responseFor } from "../../openapi/routes";
import type { Expectation } from "../../plan/expectations";
import type { Plan, PlannedExchange } from "../../plan/plan";
import { promisesOf } from "../../plan/plan";
import { pathOf } from "../../plan/route";

export interface Coverage {
  file: string;
  /** One for each operation and status, in the file's order. */
  rows: CoverageRow[];
  /** The requests, and statuses, that the contracts have and the file lacks. */
  lacking: { request: string; status?: string; scenario: string; file: string; line: number }[];
  /** The rows that have a whole-body contract, or a status check where the file gives no body. */
  complete: number;
  /** The share of those, rounded down to a tenth. */
  percent: number;
}

export interface CoverageRow {
  method: string;
  path: string;
  status: string;
  summary: string;
  tags: string[];
  covered: "body" | "status" | "no";
  hasBody: boolean;
}

/** These scenarios prove nothing. */
const IDLE = ["@skip", "@xfail"];
/** It fits a parameter, and no fixed text. */
const UNKNOWN = "\0";

/** With `tags`, only the operations that have one of them count. */
export function coverageOf(description: Description, plans: Plan[], tags: string[] = []): Coverage {
  const routes = new Routes(description);
  const covered = new Map<Response, CoverageRow["covered"]>();
  const lacking = new Map<string, Coverage["lacking"][number]>();
  for (const exchange of plans.flatMap(promisesOf)) {
    const { contract, route, basePath, step } = exchange;
    const statuses = exchange.response.status.codes;
    const segments = route.segments.map((each) => ({
      ...each,
      text: each.variable ? each.text.replace(/\$\{[^}]*\}/g, UNKNOWN) : each.text,
    }));
    const query = new URLSearchParams(
      exchange.request.query.map(({ name, value }): [string, string] => [name, value.text]),
    );
    const operation = routes.find(route.method, `${basePath}${pathOf({ ...route, segments })}?${query}`, basePath);
    const responses = operation ? responsesFor(operation, statuses) : [];
    const { file, line } = step;
    const [request, status] = [`${route.method} ${pathOf(route)}`, operation && statuses.join(" or ")];
    if (responses.length === 0 && tags.length === 0)
      lacking.set([file, line, request, status].join(), { request, status, scenario: contract.name, file, line });
    // A scenario that accepts either of two statuses shows neither to be right.
    const [only] = responses.length === 1 && !contract.tags.some((tag) => IDLE.includes(tag)) ? responses : [];
    const level = levelOf(exchange);
    if (only && level && covered.get(only) !== "body") covered.set(only, level);
  }
  const operations = description.operations.filter(
    (each) => tags.length === 0 || each.tags.some((tag) => tags.includes(tag)),
  );
  const rows = operations.flatMap(({ method, path, node, responses, tags }) =>
    responses.map(
      (response): CoverageRow => ({
        method,
        path,
        status: response.status,
        summary: node.get("summary").text ?? "",
        tags,
        covered: covered.get(response) ?? "no",
        hasBody: response.content.length > 0 && method !== "HEAD",
      }),
    ),
  );
  const complete = rows.filter(isComplete).length;
  const percent = percentOf(rows);
  return { file: description.root.file.name, rows, lacking: [...lacking.values()], complete, percent };
}

export function isComplete({ covered, hasBody }: CoverageRow): boolean {
  return covered === "body" || (covered === "status" && !hasBody);
}

export function percentOf(rows: CoverageRow[]): number {
  return Math.floor((1000 * rows.filter(isComplete).length) / (rows.length || 1)) / 10;
}

function responsesFor(operation: Operation, statuses: string[]): Response[] {
  const each = statuses.flatMap((status) => {
    const within = operation.responses.filter(
      (response) => status === "default" || (status.endsWith("XX") && response.status[0] === status[0]),
    );
    return within.length > 0 ? within : (responseFor(operation, status) ?? []);
  });
  return [...new Set(each)];
}

function levelOf({ checks, response }: PlannedExchange): "body" | "status" | undefined {
  const expectations = checks.flatMap((check) => check.expectations);
  if (expectations.some(isOfWholeBody)) return "body";
  return response.status.codes[0] !== "default" && expectations.length > 0 ? "status" : undefined;
}

function isOfWholeBody(expectation: Expectation): boolean {
  if (expectation.on === "other") return expectation.check.kind === "expectBytes";
  if (expectation.on !== "body") return expectation.on === "empty" || expectation.on === "text";
  const { path, written, isPartial } = expectation;
  if (path !== "$" || !written || isPartial) return false;
  if (written.kind === "type") return !["Any", "Object", "Array"].includes(written.type);
  if (written.kind === "array") return written.items.length > 0 || written.gaps.length === 0;
  return written.kind !== "object" || written.fields.length > 0 || written.others === "none";
}
