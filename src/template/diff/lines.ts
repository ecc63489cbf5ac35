import { childOf, type Segment } from "../../json/path";
import { preview, printKey } from "../../json/print";
import { isObject, type Json } from "../../json/value";
import { clip, count } from "../../text/words";
import type { Difference } from "../match/difference";
import { EVERY, type Group } from "./groups";
import { fromFirstDifference } from "./sentence";
import type { ListedDifference } from "./table";

const ROOM = 80;
const DEEPEST_INDENT = 20;

/** The differences, arranged as the value is. */
interface Branch {
  /** Those of this very place. */
  own: Difference[];
  /** A missing item shares its index with whatever follows it, so missing ones are kept apart. */
  missing: Difference[];
  children: Map<Segment, Branch>;
  /** The missing field that this extra one has probably taken the place of. */
  formerly?: Difference;
  /** Has differences, but they are not drawn. */
  hidden?: boolean;
}

/** The value as a diff. `value` supplies the context: what matches is counted, not shown. */
export function diffLines(
  listed: readonly ListedDifference[],
  all: readonly Group[],
  value: Json | undefined,
): string[] {
  // A difference that was only counted could be anywhere.
  const hidden = all.some((group) => group.all.some(({ wording }) => wording?.alike || wording?.beyond));
  const newBranch = (): Branch => ({ own: [], missing: [], children: new Map(), hidden });
  const root = newBranch();
  const drawn = listed.flat();
  for (const [fault, extra] of listed) {
    const { first } = extra ?? fault;
    const isMissing = first.kind === "missing" && first.segments.length > 0;
    let branch = root;
    for (const segment of isMissing ? first.segments.slice(0, -1) : first.segments) {
      const child = branch.children.get(segment) ?? newBranch();
      branch.children.set(segment, child);
      branch = child;
    }
    (isMissing ? branch.missing : branch.own).push(first);
    if (extra) branch.formerly = fault.first;
  }
  for (const group of all) {
    for (const { segments } of group.pattern.includes(EVERY) || !drawn.includes(group) ? group.all : []) {
      let branch: Branch | undefined = root;
      for (const segment of segments) {
        if (branch && !branch.children.has(segment)) branch.hidden = true;
        branch = branch?.children.get(segment);
      }
    }
  }
  const lines: string[] = [];
  draw(root, value, "", 0, lines);
  return lines;
}

function line(sign: string, depth: number, text: string): string {
  return `  ${sign} ${"  ".repeat(Math.min(depth, DEEPEST_INDENT))}${text}`;
}

function labelOf(segment: Segment | undefined): string {
  return typeof segment === "string" ? `${clip(printKey(segment), ROOM)}: ` : "";
}

function draw(branch: Branch, value: Json | undefined, label: string, depth: number, lines: string[]): void {
  const comma = depth > 0 ? "," : "";
  const inside = [...branch.children.keys(), ...branch.missing.map((difference) => difference.segments.at(-1))];
  if (inside.length === 0) {
    const [{ expected, actual, wording }] = branch.own as [Difference];
    const shown = actual === undefined ? "" : preview(actual, typeof actual === "string" ? undefined : ROOM);
    const [before, after] = fromFirstDifference(expected ?? "", shown, ROOM + 20);
    // A broken list rule is about the list, so there is no line of the template to set against the item.
    if (expected !== undefined && !wording?.isFromAbove) lines.push(line("-", depth, label + before + comma));
    if (actual !== undefined) lines.push(line("+", depth, label + after + comma));
    return;
  }
  const isArray = typeof inside[0] === "number";
  lines.push(line(" ", depth, label + (isArray ? "[" : "{")));
  drawEntries(branch, value, isArray, depth + 1, lines);
  lines.push(line(" ", depth, (isArray ? "]" : "}") + comma));
}

function drawEntries(branch: Branch, value: Json | undefined, isArray: boolean, depth: number, lines: string[]): void {
  const known: Segment[] | undefined = Array.isArray(value)
    ? [...value.keys()]
    : isObject(value)
      ? Object.keys(value)
      : undefined;
  const missing = [...branch.missing];
  let drawnMissing = 0;
  let quiet: Segment[] = [];

  const flushQuiet = (): void => {
    const [only] = quiet;
    if (only === undefined) return;
    const noun = `${branch.hidden ? "more" : "matching"} ${isArray ? "item" : "field"}`;
    const text =
      quiet.length === 1 && !branch.hidden
        ? `${labelOf(only)}${preview(childOf(value, only) ?? null, 50)},`
        : `… ${count(quiet.length, noun)}`;
    lines.push(line(" ", depth, text));
    quiet = [];
  };
  const drawMissing = ({ segments, expected = "" }: Difference): void => {
    flushQuiet();
    lines.push(line("-", depth, `${labelOf(segments.at(-1))}${clip(expected, ROOM)},`));
  };
  const drawMissingWhile = (isDue: (segment: Segment) => boolean): void => {
    for (let next = missing[0]; next && isDue(next.segments.at(-1) as Segment); next = missing[0]) {
      drawMissing(next);
      missing.shift();
      drawnMissing++;
    }
  };

  for (const segment of known ?? branch.children.keys()) {
    const child = branch.children.get(segment);
    // A missing field with no likely heir is drawn beside the first extra one that is free.
    drawMissingWhile((due) =>
      isArray ? Number(due) - drawnMissing <= Number(segment) : child?.own[0]?.kind === "extra" && !child.formerly,
    );
    if (!child) {
      quiet.push(segment);
      continue;
    }
    if (child.formerly) drawMissing(child.formerly);
    flushQuiet();
    draw(child, childOf(value, segment), labelOf(segment), depth, lines);
  }
  drawMissingWhile(() => true);
  flushQuiet();
}
