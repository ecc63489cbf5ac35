import { groupBy } from "../text/group-by";
import { escapeRegExp } from "../text/words";
import type { Description, Operation, Response } from "./reading/description";
import { decoded } from "./reading/references";

interface OperationRoute {
  operation: Operation;
  /** Of two routes that fit, the lower comes first. */
  rank: string;
  /** For each step, the fixed pieces around its parameters. */
  segments: string[][];
  prefixes: string[];
  /** Some files tell operations apart by a query in the path's key. */
  query: [name: string, value: string][];
}

/** Finds the operation that a request is for. */
export class Routes {
  private readonly routes: Map<string, OperationRoute[]>;

  constructor({ operations, servers }: Description) {
    const routes = operations
      .map((operation) => ({
        operation,
        segments: stepsOf(operation.path).map((step) => step.split(/\{[^{}]*\}/).map(decoded)),
        query: [...queryOf(operation.path)],
        prefixes: ["", ...operation.servers, ...servers].map((server) => server.replace(/^(?:[^/]*\/\/)?[^/]*/, "")),
      }))
      .map((route) => ({ ...route, rank: rankOf(route.segments) }));
    // Each is kept under its last fixed step, so that a request is held against few.
    this.routes = groupBy(
      routes,
      ({ operation, segments }) => `${operation.method} ${segments.findLast((pieces) => pieces.length === 1) ?? ""}`,
    );
  }

  /**
   * A path in the file starts from one of its servers. That may be the API's address, whose path is `base`, or lie
   * below it. `path` is the whole of the request's, with its query.
   */
  find(method: string, path: string, base = ""): Operation | undefined {
    const steps = stepsOf(path).map(decoded);
    const isFor = ({ segments, prefixes }: OperationRoute): boolean => {
      const cut = steps.length - segments.length;
      if (cut < 0 || !segments.every((pieces, index) => fits(pieces, steps[cut + index] as string))) return false;
      return prefixes
        .flatMap((prefix) => [stepsOf(prefix), [...stepsOf(base), ...stepsOf(prefix)]])
        .some((start) => decoded(start.join("/")) === steps.slice(0, cut).join("/"));
    };
    const given = queryOf(path);
    // An empty value, or one such as {id}, takes any.
    const isGiven = ([name, value]: [string, string]): boolean =>
      given.getAll(name).some((each) => each === value || /^(?:\{.*\})?$/.test(value));
    const queryFit = ({ query }: OperationRoute): number => (query.every(isGiven) ? query.length : -1);
    const slashFit = ({ operation }: OperationRoute): number =>
      Number(endsInSlash(operation.path) === endsInSlash(path));
    return [...new Set(["", ...steps])]
      .flatMap((step) => this.routes.get(`${method} ${step}`)?.filter(isFor) ?? [])
      .sort((a, b) => a.rank.localeCompare(b.rank) || queryFit(b) - queryFit(a) || slashFit(b) - slashFit(a))[0]
      ?.operation;
  }
}

const queryOf = (path: string): URLSearchParams => new URLSearchParams(/[?#](.*)/s.exec(path)?.[1]);
const endsInSlash = (path: string): boolean => /^[^?#]*\/(?:[?#]|$)/.test(path);

function stepsOf(path: string): string[] {
  return path
    .replace(/[?#].*/s, "")
    .split("/")
    .filter(Boolean);
}

/** Fixed text comes before a parameter. */
function rankOf(segments: string[][]): string {
  return segments.map((pieces) => (pieces.length === 1 ? 0 : pieces.some(Boolean) ? 1 : 2)).join("");
}

function fits(pieces: string[], step: string): boolean {
  return pieces.length === 1
    ? pieces[0] === step
    : new RegExp(`^${pieces.map(escapeRegExp).join(".+")}$`, "s").test(step);
}

/** The exact status comes first, then its range, then the default. `status` may be a range itself. */
export function responseFor({ responses }: Operation, status: string): Response | undefined {
  return [status, `${status[0]}XX`, "default"].flatMap((key) =>
    responses.filter((response) => response.status === key),
  )[0];
}
