import type { Json } from "../../../json/value";
import { type Matcher, similarity } from "../matcher";

/** Called in the order of the lists. */
export interface Edits {
  pair(item: number, value: number): void;
  /** The item belongs before the value at that index. */
  missing(item: number, value: number): void;
  extra(value: number): void;
}

export interface Problem {
  items: Matcher[];
  /** The items that a gap comes before. */
  gaps: Set<number>;
  values: Json[];
  edits: Edits;
}

export interface Range {
  item: number;
  itemEnd: number;
  value: number;
  valueEnd: number;
}

const EXTRA_COST = 1;
const MISSING_COST = 1;
/** An item between gaps could be anywhere, so it is called changed only when something comes close. */
const FLOATING_MISSING_COST = 1.3;
/** An item at an end of a list with gaps has a known place, so whatever stands there is its change. */
const ANCHORED_MISSING_COST = 2;
/** An `<any>` is given up before an item that was written out. */
const MISSING_ANY_COST = 0.9;
/** At worst a change costs a little less than an extra item and a missing one. */
const changeCost = (alike: number): number => (alike === 1 ? 0 : 0.6 + 1.3 * (1 - alike));

/** How far the pairing may drift beyond what the two lengths force. */
const DRIFT = 25;
const CELLS = 300_000;
const CELLS_PER_ITEM = 32;

const PAIR = 0;
const MISSING = 1;
const EXTRA = 2;

export function isAny(item: Matcher | undefined): boolean {
  return item?.node.at.syntax.kind === "gap";
}

/** The cheapest pairing within a band around the diagonal. False, with nothing done, if that would take too long. */
export function alignBest({ items, gaps, values, edits }: Problem, range: Range): boolean {
  const rows = range.itemEnd - range.item;
  const columns = range.valueEnd - range.value;
  const lowest = Math.max(-rows, Math.min(0, columns - rows) - DRIFT);
  const width = Math.min(columns, Math.max(0, columns - rows) + DRIFT) - lowest + 1;
  if (rows * width > Math.max(CELLS, CELLS_PER_ITEM * (rows + columns))) return false;

  const [firstGap = 0] = gaps;
  const lastGap = [...gaps].at(-1) ?? 0;
  const missingCost = (item: number): number => {
    if (gaps.size === 0) return MISSING_COST;
    if (isAny(items[item])) return MISSING_ANY_COST;
    return item >= firstGap && item < lastGap ? FLOATING_MISSING_COST : ANCHORED_MISSING_COST;
  };

  // Costs are those of finishing from a cell, so that the moves can be read off from the start.
  const moves = new Uint8Array((rows + 1) * width);
  let below = new Float64Array(width);
  let here = new Float64Array(width);
  for (let row = rows; row >= 0; row--) {
    const item = range.item + row;
    here.fill(Number.POSITIVE_INFINITY);
    for (let cell = Math.min(width - 1, columns - row - lowest); cell >= 0 && row + lowest + cell >= 0; cell--) {
      const column = row + lowest + cell;
      const offer = (move: number, cost: number): void => {
        if (cost >= (here[cell] as number)) return;
        here[cell] = cost;
        moves[row * width + cell] = move;
      };
      if (row === rows && column === columns) here[cell] = 0;
      if (row < rows && column < columns) {
        const alike = similarity(items[item] as Matcher, values[range.value + column] as Json);
        offer(PAIR, (below[cell] as number) + changeCost(alike));
      }
      if (row < rows && cell > 0) offer(MISSING, (below[cell - 1] as number) + missingCost(item));
      if (column < columns && cell < width - 1)
        offer(EXTRA, (here[cell + 1] as number) + (gaps.has(item) ? 0 : EXTRA_COST));
    }
    [below, here] = [here, below];
  }

  for (let row = 0, column = 0; row < rows || column < columns; ) {
    const move = moves[row * width + column - row - lowest];
    const [item, value] = [range.item + row, range.value + column];
    if (move === PAIR) edits.pair(item, value);
    else if (move === MISSING) edits.missing(item, value);
    else if (!gaps.has(item)) edits.extra(value);
    if (move !== EXTRA) row++;
    if (move !== MISSING) column++;
  }
  return true;
}
