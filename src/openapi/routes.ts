import { escapeRegExp } from "../text/words";
import type { Description, Operation, Response } from "./reading/description";
import { decoded } from "./reading/references";

/** Finds the operation that a request is for. */
export class Routes {
  private readonly routes: { operation: Operation; segments: string[][]; prefixes: string[] }[];

  constructor({ operations, servers }: Description) {
    this.routes = operations
      .map((operation) => ({
        operation,
        segments: stepsOf(operation.path).map((step) => step.split(/\{[^{}]*\}/).map(decoded)),
        prefixes: [...operation.servers, ...servers].map((server) => server.replace(/^(?:[^/]*\/\/)?[^/]*/, "")),
      }))
      .sort((left, right) => rankOf(left.segments).localeCompare(rankOf(right.segments)));
  }

  /**
   * A path in the file starts from one of its servers. That may be the API's address, whose path is `base`, or lie
   * below it. `path` is the whole of the request's.
   */
  find(method: string, path: string, base = ""): Operation | undefined {
    const steps = stepsOf(path).map(decoded);
    const baseSteps = stepsOf(base);
    return this.routes.find(({ operation, segments, prefixes }) => {
      const cut = steps.length - segments.length;
      if (operation.method !== method || cut < 0) return false;
      const before = steps.slice(0, cut).join("/");
      const starts = ["", ...prefixes].flatMap((prefix) => [stepsOf(prefix), [...baseSteps, ...stepsOf(prefix)]]);
      return (
        segments.every((pieces, index) => fits(pieces, steps[cut + index] as string)) &&
        starts.some((start) => decoded(start.join("/")) === before)
      );
    })?.operation;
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
