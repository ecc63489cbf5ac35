import { splitAtVariables } from "../../template/bind/variables";
import { quoteForTemplate } from "../../template/print/node";
import type { Source } from "../../template/syntax/source";
import { escapeUnits } from "../../text/words";

const FENCES = ['"""', "```"];

/** Spells the arguments of steps, so that Gherkin gives each back as it is. What it cannot carry goes in a variable. */
export class Speller {
  /** The variables that the steps spelled so far need first, as names and templates. */
  readonly needed: [name: string, template: string][] = [];
  private variables = 0;

  quoted(source: Source): string {
    const text = /\\(?:["']|$)|\p{Cc}|[\u2028\u2029]/u.test(source.text) ? this.inVariable(source) : source.text;
    return text.includes('"') && !text.includes("'") ? `'${text}'` : `"${text.replaceAll('"', '\\"')}"`;
  }

  /** Text that must stay on one line, and would be trimmed there. */
  trimmed(source: Source): string {
    return /^\s|\s$|\p{Cc}|[\u2028\u2029]/u.test(source.text) ? this.inVariable(source) : source.text;
  }

  table(rows: Source[][]): string {
    const cells = rows.map((row) => row.map((cell) => this.trimmed(cell).replace(/[\\|]/g, "\\$&")));
    const widthOf = (column: number): number =>
      cells.reduce((most, row) => Math.max(most, row[column]?.length ?? 0), 0);
    const widths = cells[0]?.map((_, column) => widthOf(column)) ?? [];
    const lines = cells.map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" | ")} |`);
    return below(lines.join("\n"));
  }

  /** A doc string of text with variables. */
  text(source: Source, mark = ""): string {
    return fenced(source.text, mark) ?? (fenced(this.inVariable(source), mark) as string);
  }

  /** A doc string of a template, in which a fence can stand only within a string or a comment. */
  template({ text }: Source, mark = ""): string {
    const lines = text.replace(/\r\n?/g, "\n");
    const respelled = (): string => lines.replace(/`{3,}|\\`/g, (found) => escapeUnits(found.replace("\\", "")));
    return fenced(lines, mark) ?? (fenced(respelled(), mark) as string);
  }

  private inVariable(source: Source): string {
    const inString = splitAtVariables(source).map((part) =>
      typeof part === "string"
        ? quoteForTemplate(part).slice(1, -1).replace(/\$$/, escapeUnits)
        : source.text.slice(part.start, part.end),
    );
    const name = `exactText${++this.variables}`;
    this.needed.push([name, `"${inString.join("")}"`]);
    return `\${${name}}`;
  }
}

function below(block: string): string {
  return `\n${block.replace(/^(?=.)/gm, "  ")}`;
}

/** Undefined if Gherkin would end the doc string early, undo an escape in it, or drop a carriage return. */
export function fenced(text: string, mark = ""): string | undefined {
  const fits = (fence: string): boolean =>
    !new RegExp(`^\\s*${fence}`, "m").test(text) && !text.includes(fence.replace(/./g, "\\$&"));
  const fence = /[\r\0\u2028\u2029]/.test(text) ? undefined : FENCES.find(fits);
  return fence && below([fence + oneLine(mark), ...(text === "" ? [] : [text]), fence].join("\n"));
}

export function oneLine(text: string): string {
  return text.replace(/\s*[\p{Cc}\u2028\u2029]\s*/gu, " ").trim();
}
