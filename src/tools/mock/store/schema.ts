import { childOf } from "../../../json/path";
import type { Json, JsonObject } from "../../../json/value";
import { fieldOf, fingerprint, isObject, typeOf } from "../../../json/value";
import type { Node } from "../../../template/bind/tree";
import { exampleOf } from "../../../template/example";
import { compile } from "../../../template/match/compile";
import { anything } from "../../../template/ops/build";
import { nodesAt, typesOverlap } from "../../../template/ops/inspect";
import { getOrAdd, groupBy } from "../../../text/group-by";
import { fieldsOf, generalRuleOf, isClosed } from "../fields";
import type { MockRequest } from "../request";
import type { Stub } from "../stub";
import type { Collection, View } from "./collections";
import { sampleRowOf } from "./collections";

/** What the contracts say of one field of a row. */
export interface Column {
  /** What it may hold in any row. Undefined if the contracts give only examples. */
  rule?: Node;
  accepts(value: Json): boolean;
  /** A value from a contract, and the stub that it is from. */
  sample?: { value: Json; stub: Stub };
  /** The values that successful writes send for it. */
  sent: Json[];
}

/** The fields of a collection's rows, and how each view shows them. */
export class RowSchema {
  readonly columns = new Map<string, Column>();
  /** The names that some write sends, with those that no response shows, such as a password. */
  readonly writable = new Set<string>();
  /** The fields that a list promises to be unique. */
  readonly unique: string[];
  private readonly projections = new Map<View, (row: JsonObject) => JsonObject | undefined>();

  constructor(readonly collection: Collection) {
    const views = ["GET row", "POST", "GET", "PUT row", "PATCH row"].flatMap(
      (name) => collection.operations.get(name) ?? [],
    );
    const fields = groupBy(
      views
        .flatMap(({ template }) => (template ? fieldsOf(template) : []))
        .filter(({ presence }) => presence !== "absent"),
      ({ key }) => key,
    );
    const samples = views.flatMap((view) =>
      Object.entries(sampleRowOf(view) ?? {}).map(([name, value]) => ({ name, value, stub: view.stub })),
    );
    const samplesByName = groupBy(samples, ({ name }) => name);
    for (const name of new Set([...fields.keys(), ...samplesByName.keys()])) {
      const rules = (fields.get(name) ?? []).flatMap((field) => generalRuleOf(field) ?? []);
      const all = samplesByName.get(name) ?? [];
      // A scenario may narrow a field for its own request, so a rule that takes every contract's value comes first.
      const isWide = (rule: Node): boolean => all.every(({ value }) => compile(rule).accepts(value));
      const rule = rules.find(({ at }) => at.source.shape !== undefined) ?? rules.find(isWide) ?? rules[0];
      const types = new Set(all.map(({ value }) => typeOf(value)));
      const accepts = rule
        ? compile(rule).accepts
        : (value: Json): boolean => types.has(typeOf(value)) || (types.size === 1 && types.has("null"));
      this.columns.set(name, { rule, accepts, sample: all.find(({ value }) => value !== null) ?? all[0], sent: [] });
    }
    const lists = (collection.operations.get("GET") ?? []).flatMap(({ stub, at }) =>
      nodesAt(stub.exchange.response.body ?? anything(), at),
    );
    const uniqueBy = lists.flatMap((node) => (node.kind === "each" && node.uniqueBy?.replace(/^\$\./, "")) || []);
    this.unique = [...new Set(uniqueBy)].filter((name) => name !== collection.key && this.columns.has(name));
    for (const { stub } of views) {
      for (const [name, value] of Object.entries(this.fieldsSentIn(stub.call))) {
        this.writable.add(name);
        this.columns.get(name)?.sent.push(value);
      }
    }
  }

  /** A request's fields, which may stand in an envelope such as `{ user: { … } }`. */
  fieldsSentIn({ parts: { body } }: MockRequest): JsonObject {
    if (!isObject(body)) return {};
    const [only, other] = Object.entries(body);
    return only && !other && isObject(only[1]) && !this.columns.has(only[0]) ? only[1] : body;
  }

  /** The unique field in which a row repeats one of the others. `replaced` is the row whose place it takes. */
  repeatedField(row: JsonObject, others: Iterable<JsonObject>, replaced?: JsonObject): string | undefined {
    const rows = this.unique.length > 0 ? [...others].filter((each) => each !== replaced) : [];
    return this.unique.find((name) =>
      rows.some((other) => fingerprint(other[name] ?? null) === fingerprint(row[name] ?? null)),
    );
  }

  /** The row as a view shows it. Undefined if no value is found for a field that the view needs. */
  show(row: JsonObject, view: View): JsonObject | undefined {
    return getOrAdd(this.projections, view, () => this.projectionFor(view))(row);
  }

  private projectionFor(view: View): (row: JsonObject) => JsonObject | undefined {
    const template = view.template ?? anything();
    const fields = Array.from(
      groupBy(fieldsOf(template), ({ key }) => key),
      ([key, all]) => {
        const column = this.columns.get(key);
        const own = all.map(generalRuleOf).find(Boolean);
        // Only a shape's rule binds every row. Any other gives way to the column's, unless it is of another type.
        const rule =
          own && (own.at.source.shape !== undefined || !column?.rule || !typesOverlap(own, column.rule))
            ? own
            : column?.rule;
        const presence = all.find(({ presence }) => presence !== "optional")?.presence ?? "optional";
        return { key, presence, rule, accepts: rule ? compile(rule).accepts : () => true };
      },
    );
    const [isOpen, sample, shown] = [!isClosed(template), sampleRowOf(view), new WeakMap<JsonObject, JsonObject>()];
    return (row) => {
      if (shown.has(row)) return shown.get(row);
      const result = new Map(isOpen ? Object.entries(row) : []);
      for (const { key, presence, rule, accepts } of fields) {
        const value = fieldOf(row, key);
        result.delete(key);
        if (presence === "absent" || (presence === "optional" && value === undefined)) continue;
        const fitting =
          value !== undefined && accepts(value)
            ? value
            : rule
              ? exampleOf(rule, { name: key, like: value })
              : childOf(sample, key);
        if (fitting === undefined) return undefined;
        result.set(key, fitting);
      }
      return shown.set(row, Object.fromEntries(result)).get(row);
    };
  }
}
