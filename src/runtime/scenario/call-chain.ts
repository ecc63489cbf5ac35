import type { Step } from "../../contract/contract";
import { columns, indent } from "../../text/words";

type Line = Pick<Step, "file" | "line" | "written">;

const chains = new WeakMap<object, Line[]>();

/** Notes that an error passed through this step of a defined scenario, on its way out. */
export function addToCallChain(error: unknown, step: Line): void {
  if (error instanceof Error) chains.set(error, [step, ...(chains.get(error) ?? [])]);
}

export function isFromDefinition(error: unknown): boolean {
  return chains.has(error as object);
}

/** The steps that led to the error, the outermost first. Empty if it came from no defined scenario. */
export function callChainText(error: unknown, outermost?: Line): string {
  const chain = chains.get(error as object);
  if (!chain) return "";
  const rows = [...(outermost ? [outermost] : []), ...chain].map(({ file, line, written }): [string, string] => [
    `${file}:${line}`,
    written.text,
  ]);
  return `\n\nIt failed in these steps:\n\n${indent(columns(rows))}`;
}
