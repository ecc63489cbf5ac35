import { isNumber, spellNumber } from "../json/number";
import { printKey } from "../json/print";
import { fieldOf, isObject, isScalar, type Json, type JsonObject, type Scalar } from "../json/value";
import { typeTest } from "../match/kinds/wildcard";
import { quoteForTemplate } from "../template/print";
import type { TypeName } from "../template/type-names";
import type { Sketch } from "./layout";

/** What must not be written into a contract, because it is secret or belongs to this run only. */
export interface Discretion {
  /** Whether a field is written as its kind alone, whatever it holds. */
  isWithheld(key: string): boolean;
  isPrivate(text: string): boolean;
}

/** Why a value is written as a wildcard. A secret field's parts are all secret. */
type Generality = "exact" | "general";

const SHORT_LIST_OF_RECORDS = 3;
const SHORT_LIST = 20;
const VARYING_TEXT = /[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\d{4}-\d\d-\d\d[T ]\d\d:\d\d|^eyJ[\w-]+\.[\w-]+\./i;
const TIME_NAME = /(?:At|_at|[tT]ime|[tT]imestamp)$/;
const NARROWEST_FIRST: TypeName[] = [
  "Boolean",
  "Integer",
  "Number",
  "UUID",
  "DateTime",
  "LocalDateTime",
  "Date",
  "Email",
];

export function kindOf(value: Json): string {
  return value === null ? "null" : Array.isArray(value) ? "array" : isNumber(value) ? "number" : typeof value;
}

/** Writes the template for values that were seen at one place. */
export class Recorder {
  constructor(
    private readonly discretion: Discretion,
    private readonly quoteKeys = false,
  ) {}

  /** One value is written as it is, apart from what plainly varies. Several, or a `general` one, give their kind. */
  record(values: Json[], generality: Generality, key = ""): Sketch {
    const isGeneral = generality === "general" || values.length > 1 || this.discretion.isWithheld(key);
    return this.eachKind(values, (alike) => {
      if (alike.every(isObject)) return this.object(alike, isGeneral ? "general" : "exact");
      if (alike.every((value) => Array.isArray(value))) return this.array(alike, isGeneral);
      const value = alike[0] as Scalar;
      if (isGeneral || this.varies(value, key)) return wildcardFor(alike);
      return typeof value === "string" ? quoteForTemplate(value) : isNumber(value) ? spellNumber(value) : String(value);
    });
  }

  /** The narrowest wildcard, even for an object or an array. */
  wildcard(values: Json[]): Sketch {
    return this.eachKind(values, wildcardFor);
  }

  field(key: string, holders: JsonObject[], generality: Generality): Sketch {
    const values = holders.map((holder) => fieldOf(holder, key)).filter((value) => value !== undefined);
    const sketch = this.record(values, generality, key);
    const name = this.quoteKeys ? quoteForTemplate(key) : printKey(key, quoteForTemplate);
    return [`${name}: `, values.length < holders.length ? ["Optional(", sketch, ")"] : sketch];
  }

  hasPrivateKey(object: JsonObject): boolean {
    return Object.keys(object).some((key) => this.discretion.isPrivate(key));
  }

  private eachKind(values: Json[], write: (alike: Json[]) => Sketch): Sketch {
    const kinds = [...new Set(values.map(kindOf))].filter((kind) => kind !== "null");
    const [first, ...others] = kinds.map((kind) => write(values.filter((value) => kindOf(value) === kind)));
    if (first === undefined) return "null";
    const sketch = others.length === 0 ? first : ["OneOf(", first, ...others.map((other) => [", ", other]), ")"];
    return values.includes(null) ? ["Nullable(", sketch, ")"] : sketch;
  }

  private object(objects: JsonObject[], generality: Generality): Sketch {
    const keys = [...new Set(objects.flatMap(Object.keys))];
    const isGenerated = keys.length > 0 && keys.every((key) => VARYING_TEXT.test(key));
    if (isGenerated || objects.some((object) => this.hasPrivateKey(object))) {
      return this.every("EachValue", objects.map(Object.values));
    }
    return { open: "{", entries: keys.map((key) => this.field(key, objects, generality)) };
  }

  private array(arrays: Json[][], isGeneral: boolean): Sketch {
    const items = arrays.flat();
    if (items.length > 0 && (isGeneral || isLongAndAlike(items))) return this.every("Each", arrays);
    return { open: "[", entries: items.map((item) => this.record([item], "exact")) };
  }

  private every(form: "Each" | "EachValue", lists: Json[][]): Sketch {
    const options = lists.some((list) => list.length === 0) ? ", { min: 0 }" : "";
    return [`${form}(`, this.record(lists.flat(), "general"), `${options})`];
  }

  private varies(value: Scalar, key: string): boolean {
    if (typeof value === "string") return VARYING_TEXT.test(value) || this.discretion.isPrivate(value);
    if (!isNumber(value)) return false;
    return this.discretion.isPrivate(spellNumber(value)) || (TIME_NAME.test(key) && Number(String(value)) > 1e9);
  }
}

/** The values must be of one kind. */
function wildcardFor(alike: Json[]): string {
  const [first] = alike as [Json];
  if (!isScalar(first)) return Array.isArray(first) ? "Wildcard(Array)" : "Wildcard(Object)";
  // Any text with a colon in it may be a URI, so only web addresses are called one.
  const isLink = (value: Json): boolean => typeTest("URL")(value) && /^https?:/.test(value as string);
  const type = NARROWEST_FIRST.find((name) => alike.every(typeTest(name))) ?? (alike.every(isLink) ? "URL" : "String");
  return `Wildcard(${type})`;
}

function isLongAndAlike(items: Json[]): boolean {
  if (!items.every(isObject)) return items.length > SHORT_LIST && new Set(items.map(kindOf)).size === 1;
  const keys = [...new Set(items.flatMap(Object.keys))];
  const common = keys.filter((key) => items.every((item) => Object.hasOwn(item, key)));
  return items.length > SHORT_LIST_OF_RECORDS && common.length * 2 >= keys.length;
}
