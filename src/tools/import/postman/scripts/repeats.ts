import type { Line } from "../../../../contract/draft";

/** The path at which a step needs something to be. */
function neededBy(line: Line): string | undefined {
  if (line.kind === "expectPresence") return line.present ? line.at.text : "$";
  const readsBody = line.kind === "expectBody" || line.kind === "expectCount" || line.kind === "saveValue";
  return readsBody ? (line.at?.text ?? "$") : undefined;
}

const isBelow = (path: string, holder: string): boolean =>
  holder === "$" ? path !== "$" : path.startsWith(`${holder}.`) || path.startsWith(`${holder}[`);

/** Whether `weak` must hold if `strong` does. */
function implies(strong: Line, weak: Line): boolean {
  if (weak.kind === "expectHeaderPresence" && weak.present && strong.kind === "expectHeaders")
    return strong.headers.some(({ name }) => name.text.toLowerCase() === weak.name.text.toLowerCase());
  const [path, own] = [neededBy(strong), neededBy(weak)];
  if (path === undefined || own === undefined) return false;
  if (weak.kind === "expectPresence")
    return (
      weak.present && (isBelow(path, own) || (path === own && !(strong.kind === "expectPresence" && strong.present)))
    );
  if (weak.kind !== "expectBody") return false;
  const said =
    strong.kind === "expectCount" ? "Wildcard(Array, " : strong.kind === "expectBody" ? strong.template.text : "";
  if (weak.template.text === "Not(null)")
    return isBelow(path, own) || (path === own && /^(?:[{["/\d]|Wildcard\((?!Null))/.test(said));
  return (
    path === own &&
    /^Wildcard\(\w+\)$/.test(weak.template.text) &&
    said.startsWith(weak.template.text.replace(")", ", "))
  );
}

/** Scripts check that a thing exists before they look into it, and several may check the same. */
export function withoutRepeats(lines: Line[]): Line[] {
  const texts = lines.map((line) => JSON.stringify(line));
  const isRepeated = (text = "", index: number): boolean =>
    /^\{"kind":"expect/.test(text) && !text.includes("${") && texts.indexOf(text) < index;
  return lines.filter(
    (line, index) => !isRepeated(texts[index], index) && !lines.some((other) => implies(other, line)),
  );
}
