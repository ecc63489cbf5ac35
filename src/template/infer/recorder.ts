import { asText, printKey } from "../../json/print";
import { isObject, isScalar, type Json, type JsonObject, type Scalar, typeOf } from "../../json/value";
import { groupBy } from "../../text/group-by";
import { type Doc, PLAIN_STYLE, printDoc } from "../print/layout";
import { quoteForTemplate } from "../print/node";
import { generatedParts } from "./generated";
import { Known, type Seen, valuesOf } from "./known";
import { inside, type Place, TOP } from "./names";
import { isGap, isVariable, printParts } from "./parts";
import { distinct, type Grain, recordScalars } from "./scalars";
import { areAlike, inOneOrder, isLongAndAlike, isMap, isSteady, variantsOf } from "./similarity";

/** What must not be written into a contract. */
export interface RedactionPolicy {
  /** Whether a field is written as its kind alone, whatever it holds. */
  isWithheld(key: string): boolean;
  isPrivate(text: string): boolean;
}

/** The template for one body, or for several samples of it. */
export function recordBodies(bodies: Seen[], redaction: RedactionPolicy): string {
  return printDoc(new Recorder(redaction).record(bodies, "exact", TOP), PLAIN_STYLE, true);
}

/** The same with no scenario, as for a saved example. `status` tells whether its id is a new one. */
export function recordExample(body: Json, redaction: RedactionPolicy, status = 200): string {
  return recordBodies([{ value: body, known: new Known({ newId: status === 201 ? "" : undefined }) }], redaction);
}

/** Writes the template for values that were seen at one place. */
export class Recorder {
  constructor(
    private readonly redaction: RedactionPolicy,
    private readonly quoteKeys = false,
  ) {}

  record(seen: Seen[], given: Grain, place: Place): Doc {
    const grain = this.redaction.isWithheld(place.key) ? "secret" : given;
    const kinds = groupBy(seen, ({ value }) => typeOf(value));
    const isNullable = kinds.delete("null");
    const [first, ...others] = [...kinds].flatMap(([kind, alike]): Doc[] => {
      if (kind === "array") return [this.array(alike as Seen<Json[]>[], grain, place)];
      if (kind !== "object") return [this.scalars(alike as Seen<Scalar>[], grain, place)];
      const objects = alike as Seen<JsonObject>[];
      return (grain === "items" ? variantsOf(objects) : [objects]).map((each) => this.object(each, grain, place));
    });
    if (first === undefined) return "null";
    const sketch: Doc = others.length === 0 ? first : ["OneOf", { open: "(", entries: [first, ...others] }];
    return isNullable ? ["Nullable(", sketch, ")"] : sketch;
  }

  /** The values of each field, by its key as a template spells it. Keys that cannot be written are under "". */
  fieldsOf(objects: Seen<JsonObject>[], keysOf: (object: Seen<JsonObject>) => string[]): Map<string, SeenField> {
    const fields = new Map<string, SeenField>();
    for (const object of objects) {
      for (const key of keysOf(object)) {
        const name = this.spellKey(key, object.known);
        const field = fields.get(name) ?? { key, seen: [] };
        fields.set(name, field);
        field.seen.push({ value: object.value[key] as Json, known: object.known });
      }
    }
    return fields;
  }

  field(name: string, { key, seen }: SeenField, holders: number, grain: Grain, place: Place): Doc {
    if (name === "") return "...";
    const sketch = this.record(seen, grain, inside(place, key));
    return [`${name}: `, seen.length < holders ? ["Optional(", sketch, ")"] : sketch];
  }

  isSecret(seen: Seen[], { key }: Place): boolean {
    const isPrivate = (value: Json): boolean => isScalar(value) && this.redaction.isPrivate(asText(value));
    return this.redaction.isWithheld(key) || valuesOf(seen).some(isPrivate);
  }

  private scalars(seen: Seen<Scalar>[], grain: Grain, place: Place): string {
    if (grain === "secret" || this.isSecret(seen, place)) return recordScalars(seen, "secret", place);
    const isNewId = /^_?id$/i.test(place.key) && seen.some(({ known }) => known.knowledge.newId !== undefined);
    return recordScalars(seen, isNewId ? "kind" : grain, place);
  }

  private spellKey(key: string, known: Known): string {
    // A key has no name to go by, so it is an id only if it plainly looks like one.
    const parts = generatedParts(known.partsOf(key), "");
    if (parts.some(isGap) || this.redaction.isPrivate(key)) return "";
    if (parts.some(isVariable)) return printParts(parts);
    return this.quoteKeys ? quoteForTemplate(key) : printKey(key, quoteForTemplate);
  }

  private object(objects: Seen<JsonObject>[], grain: Grain, place: Place): Doc {
    const fields = this.fieldsOf(objects, ({ value }) => Object.keys(value));
    const keys = keysIn(objects);
    const lists = objects.map(({ value, known }) => ({ value: Object.values(value), known }));
    const isPrivate = valuesOf(keys).some((key) => this.redaction.isPrivate(key));
    const hasOnlyData = fields.has("") && [...fields.keys()].every((name) => name === "" || name.includes("${"));
    if (hasOnlyData || isPrivate || isMap(valuesOf(objects), [...new Set(valuesOf(keys))])) {
      const form = isPrivate ? "Wildcard(String)" : recordScalars(keys, "kind", TOP);
      // A value is secret if its key says so, and here no key is left to say it.
      const isSecret = keys.some(({ value }) => this.redaction.isWithheld(value));
      const options = form === "Wildcard(String)" || !hasOnlyData ? [] : [`keys: ${form}`];
      return this.every("EachValue", lists, isSecret ? "secret" : grain, place, options);
    }
    const entries = [...fields].sort(([left], [right]) => Number(left === "") - Number(right === ""));
    const sketch: Doc = {
      open: "{",
      entries: entries.map(([name, field]) => this.field(name, field, objects.length, grain, place)),
    };
    return fields.has("") ? ["AllOf(", sketch, ", ", this.keyRule(keys), ")"] : sketch;
  }

  /** For an object that is left open for its generated keys: it refuses any other field. */
  keyRule(keys: Seen<string>[]): string {
    const isData = ({ value, known }: Seen<string>): boolean => this.spellKey(value, known) === "";
    const named = keys.filter((key) => !isData(key)).map((key) => recordScalars([key], "exact", TOP));
    const choices = new Set([recordScalars(keys.filter(isData), "kind", TOP), ...named]);
    return `EachValue(Wildcard, { keys: OneOf(${[...choices].join(", ")}), min: 0 })`;
  }

  private array(lists: Seen<Json[]>[], grain: Grain, place: Place): Doc {
    if (!isWrittenOut(lists, grain)) return this.every("Each", lists, grain, place);
    const reordered = grain === "exact" && lists.length > 1 ? inOneOrder(lists) : undefined;
    const entries = (lists[0]?.value ?? []).map((_, index) => {
      const column = (reordered ?? lists).map(({ value, known }) => ({ value: value[index] as Json, known }));
      return this.record(column, grain, place);
    });
    return reordered ? ["Unordered(", { open: "[", entries }, ")"] : { open: "[", entries };
  }

  every(form: "Each" | "EachValue", lists: Seen<Json[]>[], grain: Grain, place: Place, given: string[] = []): Doc {
    const options = lists.some(({ value }) => value.length === 0) ? [...given, "min: 0"] : given;
    // A list that comes again unchanged is no evidence that its values recur.
    const fresh = new Set(distinct(valuesOf(lists)));
    const items = lists.flatMap(({ value, known }) =>
      fresh.has(value) ? value.map((item) => ({ value: item, known })) : [],
    );
    // Of a list that is sometimes empty, one item shows only what kind of thing it holds.
    const pooled = items.length === 1 && options.length > given.length ? "kind" : "items";
    const inner = this.record(items, grain === "exact" || grain === "items" ? pooled : grain, place);
    return [`${form}(`, inner, options.length > 0 ? `, { ${options.join(", ")} })` : ")"];
  }
}

export function keysIn(objects: Seen<JsonObject>[]): Seen<string>[] {
  return objects.flatMap(({ value, known }) => Object.keys(value).map((key) => ({ value: key, known })));
}

export interface SeenField {
  key: string;
  seen: Seen[];
}

function isWrittenOut(seen: Seen<Json[]>[], grain: Grain): boolean {
  const lists = valuesOf(seen);
  const [first = []] = lists;
  if (lists.some((list) => list.length !== first.length)) return false;
  if (first.length === 0) return true;
  const isTuple = !first.some(isObject) && !areAlike(first) && first.length <= 4;
  if (grain === "kind" || grain === "secret") return isTuple;
  if (!isLongAndAlike(first)) return grain === "exact" || isTuple || distinct(lists).length === 1;
  return grain === "exact" && isSteady(seen);
}
