import type { Check } from "../../contract/action";
import type { Contract } from "../../contract/contract";
import { type Call, callsIn, withVariables } from "../../openapi/calls";
import type { Description, Operation, Response } from "../../openapi/reading/description";
import { Routes, responseFor } from "../../openapi/routes";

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
  covered: "body" | "status" | "no";
  hasBody: boolean;
}

/** These scenarios prove nothing. */
const IDLE = ["@skip", "@xfail"];
/** It fits a parameter, and no fixed text. */
const UNKNOWN = "\0";

export function coverageOf(description: Description, contracts: Contract[], baseUrl: string | undefined): Coverage {
  const routes = new Routes(description);
  const covered = new Map<Response, CoverageRow["covered"]>();
  const lacking = new Map<string, Coverage["lacking"][number]>();
  for (const call of contracts.flatMap((contract) => callsIn(contract, baseUrl))) {
    const { contract, exchange, method, path, base, statuses } = call;
    const operation = routes.find(method, base + withVariables({ text: path }, () => UNKNOWN), base);
    const responses = operation ? responsesFor(operation, statuses) : [];
    const { file, line } = exchange.request;
    const [request, status] = [`${method} ${path}`, operation && statuses.join(" or ")];
    if (responses.length === 0)
      lacking.set([file, line, request, status].join(), { request, status, scenario: contract.name, file, line });
    // A scenario that accepts either of two statuses shows neither to be right.
    const [only] = responses.length === 1 && !contract.tags.some((tag) => IDLE.includes(tag)) ? responses : [];
    const level = levelOf(call);
    if (only && level && covered.get(only) !== "body") covered.set(only, level);
  }
  const rows = description.operations.flatMap(({ method, path, node: part, responses }) =>
    responses.map(
      (response): CoverageRow => ({
        method,
        path,
        status: response.status,
        summary: part.get("summary").text ?? "",
        covered: covered.get(response) ?? "no",
        hasBody: response.content.length > 0 && method !== "HEAD",
      }),
    ),
  );
  const complete = rows.filter(
    ({ covered, hasBody }) => covered === "body" || (covered === "status" && !hasBody),
  ).length;
  const percent = Math.floor((1000 * complete) / (rows.length || 1)) / 10;
  return { file: description.root.file.name, rows, lacking: [...lacking.values()], complete, percent };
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

function levelOf({ exchange: { checks }, statuses }: Call): "body" | "status" | undefined {
  if (checks.some(({ action }) => isWholeBody(action))) return "body";
  return statuses[0] !== "default" && checks.some(({ action }) => action.kind.startsWith("expect"))
    ? "status"
    : undefined;
}

function isWholeBody(check: Check): boolean {
  if (check.kind !== "expectBody")
    return ["expectBodyFile", "expectResponse", "expectEmpty", "expectText", "expectBytes"].includes(check.kind);
  const saysNothing = /^\s*(?:Wildcard(?:\((?:Any|Object|Array)?\))?|<any>|[{[]\s*\.\.\.\s*[}\]])?\s*$/i.test(
    check.template.text,
  );
  return !saysNothing && !check.partial && check.within === undefined && (check.at?.text ?? "$") === "$";
}
