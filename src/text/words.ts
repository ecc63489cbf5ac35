/** "1 item", "2 items". */
export function count(amount: number, one: string, many = `${one}s`): string {
  return `${amount} ${amount === 1 ? one : many}`;
}

/** "a, b or c". */
export function series(words: readonly string[], conjunction: "and" | "or"): string {
  return words.length < 2 ? words.join("") : `${words.slice(0, -1).join(", ")} ${conjunction} ${words.at(-1)}`;
}

export function clip(text: string, length: number): string {
  return text.length <= length ? text : `${text.slice(0, length - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

export function indent(text: string, by = "  "): string {
  return text.replace(/^(?=.)/gm, by);
}

/** Spells out characters that cannot be seen, or that a terminal would obey. */
export function reveal(text: string): string {
  return text.replace(/(?![\n\t ])[\p{Cc}\p{Cf}\p{Z}\ufffd]/gu, escapeUnits);
}

export function escapeUnits(text: string): string {
  return text.replace(/[\s\S]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function escapeRegExp(text: string): string {
  return text.replace(/[.*+?^${}()|[\]\\/]/g, "\\$&");
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** Two columns. A left cell of more than 60 characters does not widen the others. */
export function columns(rows: [left: string, right: string][]): string {
  const width = rows.reduce((most, [{ length }]) => (length <= 60 ? Math.max(most, length) : most), 0);
  return rows.map(([left, right]) => `${left.padEnd(width)}   ${right}`).join("\n");
}
