import { isNumber, JSON_NUMBER, readNumber } from "../../../json/number";
import { parseSegments } from "../../../json/path";
import { didYouMean } from "../../../text/suggest";
import { series } from "../../../text/words";
import { calculate } from "../../bind/values/arithmetic";
import { UNITS } from "../../bind/values/time";
import type { Scanner } from "../scanner";
import type { Arithmetic, Reference, Term, VariableSyntax } from "../syntax";

const VARIABLE = /\$\{[^{}\n]*\}/y;
const TERM = String.raw`((?:[^\s+[]|\[[^\]]*\])+)`;
/** A minus needs a space before it, since a name may hold a hyphen. */
const ARITHMETIC = new RegExp(String.raw`^${TERM}(?:\s*(\+)|\s+-)\s*${TERM}(?:\s+(\p{L}+))?$`, "u");

export function readVariable(scanner: Scanner): VariableSyntax {
  const start = scanner.at;
  const written = scanner.read(VARIABLE)?.slice(2, -1).trim() ?? "";
  const place = { kind: "variable", start, end: scanner.at } as const;
  const plain = referenceIn(written);
  if (plain) return { ...place, ...plain };

  const [, first = "", plus, second = "", word] = ARITHMETIC.exec(written) ?? [];
  const [left, right] = [termIn(first), termIn(second)];
  const reference = isNumber(left) ? right : left;
  if (left === undefined || right === undefined || reference === undefined || isNumber(reference)) {
    const examples = /[+*/-]/.test(written)
      ? "${name}, or one sum or difference: ${count + 1}, ${now - 5 minutes}"
      : "${name} or ${order.items[0].sku}";
    scanner.fail("this is not a variable", `Write ${examples}. For a literal \${ write $\${`, start);
  }
  const unit = UNITS.find((name) => word === name || word === `${name}s`);
  if (word && !unit) {
    const units = UNITS.map((name) => `${name}s`);
    scanner.fail(`"${word}" is not a unit of time`, didYouMean(word, units) ?? `Write ${series(units, "or")}.`, start);
  }
  const arithmetic: Arithmetic = { left, sign: plus ? "+" : "-", right, unit };
  // `now` is always a time, so a sum that misuses it is wrong whatever else it holds.
  if ([first, second].includes("now"))
    calculate(
      arithmetic,
      ({ name }) => (name === "now" ? new Date().toISOString() : 0),
      (problem, solution) => scanner.fail(problem, solution, start),
    );
  return { ...place, ...reference, arithmetic };
}

function referenceIn(text: string): Reference | undefined {
  const [name, ...segments] = parseSegments(`.${text}`) ?? [];
  return typeof name === "string" ? { name, segments } : undefined;
}

function termIn(text: string): Term | undefined {
  if (JSON_NUMBER.test(text)) return readNumber(text);
  return /^[\d-]/.test(text) ? undefined : referenceIn(text);
}
