import { compareNumbers, isNumber } from "../../../json/number";
import { parseSegments, valueAt } from "../../../json/path";
import { stringify } from "../../../json/print";
import { fingerprint, type Json } from "../../../json/value";
import type { Doc } from "../../../template/print/layout";
import type { MarkedText } from "../common/marked-text";
import { untranslatable } from "../common/pending";
import { isPlural, type Path, stringInPath } from "./path";
import { isPattern } from "./pattern";
import { hasSubstitution } from "./substitution";
import { textOf } from "./yaml";

/** One entry of `response_json_paths`. */
export interface Claim {
  path: Path;
  value: Json;
}

type Sort = NonNullable<Path["sort"]>;
type Plain = Claim | { selectors: MarkedText[]; sketch: Doc };

const refuse = (): never =>
  untranslatable(
    "no path sorts here. Pick the item with a filter, such as items[?@.name == 'Bo'].id, or use Unordered",
  );

/** Below 0 if `left` comes first. NaN for what cannot be ordered before the run. */
function order(left: Json | undefined, right: Json | undefined): number {
  if (isNumber(left) && isNumber(right)) return compareNumbers(left, right);
  if (typeof left !== "string" || typeof right !== "string" || hasSubstitution(left + right)) return Number.NaN;
  return Buffer.compare(Buffer.from(left), Buffer.from(right));
}

/** Where two different items have one key, their order is the response's own, which `Unordered` would not check. */
function isSorted(items: Json[], by: MarkedText[], isDescending: boolean): boolean {
  const keys = items.map((item) => valueAt(item, parseSegments(by.join("")) ?? refuse()));
  return items.slice(1).every((item, index) => {
    const step = order(keys[index], keys[index + 1]) * (isDescending ? -1 : 1);
    return step < 0 || fingerprint(item) === fingerprint(items[index] as Json);
  });
}

/** An item's place in a sorted list is the number of items that come before it. */
function atPlace({ path, value }: Claim, { by, isDescending, rest }: Sort, claims: Claim[]): Plain[] {
  const [place = "", ...inside] = rest;
  const index = Number(/^\[(-?\d+)\]$/.exec(place)?.[1] ?? refuse());
  const keyClaims = claims.filter(
    ({ path: { selectors, sort, operator } }) =>
      !operator &&
      String([selectors, sort?.by, sort?.isDescending, sort?.rest.slice(1)]) ===
        String([path.selectors, by, isDescending, by]),
  );
  const key = keyClaims.find((claim) => claim.path.sort?.rest[0] === place)?.value;
  const isKey = !path.operator && String(inside) === String(by);
  const known = isKey ? value : key;
  if (known === undefined || order(known, known) !== 0 || (typeof known === "string" && isPattern(known)))
    return refuse();
  const [before, sign] = index < 0 ? [-index - 1, isDescending ? "<" : ">"] : [index, isDescending ? ">" : "<"];
  const literal = typeof known === "string" ? stringInPath(textOf(known)) : stringify(known);
  const where = (operator: string): MarkedText[] => [...path.selectors, `[?@${by.join("")} ${operator} ${literal}]`];
  if (isKey) {
    const type = typeof known === "string" ? "String" : "Number";
    return [
      // Python cannot sort values of different types.
      { selectors: [...path.selectors, "[*]", ...by], sketch: `Each(Wildcard(${type}))` },
      { selectors: where(sign), sketch: before === 0 ? "[]" : `Wildcard(Array, { maxLength: ${before} })` },
      { selectors: where(`${sign}=`), sketch: `Wildcard(Array, { minLength: ${before + 1} })` },
    ];
  }
  // The key's own claim settles the place, so this one need only find the item, if no other has its key.
  if (keyClaims.filter((claim) => order(claim.value, known) === 0).length > 1 || isPlural(inside)) refuse();
  return [{ path: { selectors: [...where("=="), ...inside], operator: path.operator }, value }];
}

/** Says without sorting what a claim says with it. */
export function unsorted(claim: Claim, claims: Claim[], isList: boolean, sketchOf: (value: Json) => Doc): Plain[] {
  const { path, value } = claim;
  const sort = path.sort as Sort;
  if (isPlural(path.selectors)) refuse();
  const isKeys = String(sort.rest) === String(["[*]", ...sort.by]) && Array.isArray(value) && value.length > 1;
  if (sort.rest.length > 0 && !isKeys) return atPlace(claim, sort, claims);
  if (path.operator || !Array.isArray(value) || !isSorted(value, isKeys ? [] : sort.by, sort.isDescending))
    return refuse();
  const selectors = [...path.selectors, ...sort.rest];
  const anyOrder: Doc = ["Unordered(", sketchOf(value), ")"];
  // `sorted` makes of an object the list of its keys.
  const mayBeKeys = !isList && !isKeys && sort.by.length === 0 && value.every((item) => typeof item === "string");
  if (!mayBeKeys || new Set(value).size < value.length) return [{ selectors, sketch: anyOrder }];
  const fields = value.map((key): Doc => [sketchOf(key), ": Wildcard"]);
  return [{ selectors, sketch: ["OneOf(", anyOrder, ", ", { open: "{", entries: fields }, ")"] }];
}
