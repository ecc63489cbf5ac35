import { groupBy } from "../text/group-by";
import { escapeRegExp } from "../text/words";
import type { Description, Operation, Response } from "./reading/description";
import { decoded } from "./reading/references";

interface Route {
  operation: Operation;
  /** Of two routes that fit, the lower comes first. */
  rank: number;
  /** For each step, the fixed pieces around its parameters. */
  segments: string[][];
  prefixes: string[];
}

/** Finds the operation that a request is for. */
export class Routes {
  private readonly routes: Map<string, Route[]>;

  constructor({ operations, servers }: Description) {
    const routes = operations
      .map((operation) => ({
        operation,
        segments: stepsOf(operation.path).map((step) => step.split(/\{[^{}]*\}/).map(decoded)),
        prefixes: ["", ...operation.servers, ...servers].map((server) => server.replace(/^(?:[^/]*\/\/)?[^/]*/, "")),
      }))
      .sort((left, right) => rankOf(left.segments).localeCompare(rankOf(right.segments)))
      .map((route, rank) => ({ ...route, rank }));
    // Each is kept under its last fixed step, so that a request is held against few.
    this.routes = groupBy(
      routes,
      ({ operation, segments }) => `${operation.method} ${segments.findLast((pieces) => pieces.length === 1) ?? ""}`,
    );
  }

  /**
   * A path in the file starts from one of its servers. That may be the API's address, whose path is `base`, or lie
   * below it. `path` is the whole of the request's.
   */
  find(method: string, path: string, base = ""): Operation | undefined {
    const steps = stepsOf(path).map(decoded);
    const isFor = ({ segments, prefixes }: Route): boolean => {
      const cut = steps.length - segments.length;
      if (cut < 0 || !segments.every((pieces, index) => fits(pieces, steps[cut + index] as string))) return false;
      return prefixes
        .flatMap((prefix) => [stepsOf(prefix), [...stepsOf(base), ...stepsOf(prefix)]])
        .some((start) => decoded(start.join("/")) === steps.slice(0, cut).join("/"));
    };
    return ["", ...steps]
      .flatMap((step) => this.routes.get(`${method} ${step}`)?.find(isFor) ?? [])
      .sort((left, right) => left.rank - right.rank)[0]?.operation;
  }
}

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
