import { fromJs } from "../../json/from-js";
import type { Difference } from "../match/difference";
import { formatDiff } from "./format";

/**
 * Prints differences as plain text: a list, and then a diff. No differences give an empty string.
 *
 * @param options.actual The value that was matched. With it, the diff also shows what matches.
 */
export function formatDifferences(differences: readonly Difference[], options: { actual?: unknown } = {}): string {
  return formatDiff(differences, { value: options.actual === undefined ? undefined : fromJs(options.actual) });
}
