import type { Row } from "../../../attachment/format";
import { jsonIn } from "../../../json/parse";
import { preview } from "../../../json/print";
import type { Json } from "../../../json/value";
import { ofType } from "../../../template/ops/build";
import type { Phrase } from "../../../template/print/describe";
import { describe, phraseText } from "../../../template/print/describe";
import { getOrAdd } from "../../../text/group-by";
import { series } from "../../../text/words";
import { typeNameOf } from "./sent-body";

interface MergedField {
  row: Row;
  /** Its different wordings, by their text. */
  wordings: Map<string, Phrase>;
  /** How many tables list all of its fields, and how many of those that do so for its parent have it. */
  listings: number;
  listedIn: number;
  children: Map<string, MergedField>;
}

const MOST_WORDINGS = 3;
const MAY_BE_EMPTY = "; may be empty";
const GROUP = phraseText(describe(ofType("Object"), "reader"));

/** One table of fields for all the scenarios that promise the same answer, or send to the same endpoint. */
export class MergedTable {
  private readonly root = newField({ name: "$", label: true, depth: 0, holds: [] });

  /** `rows` are those of one step: for a whole body, or for the value at a path. With `isPartial`, it may leave fields out. */
  add(rows: Row[], isPartial = false): void {
    const listed = new Set<MergedField>();
    const parents = [this.fieldAt(rows[0]?.name ?? "$")];
    for (const row of rows) {
      if (row.presence === "unlisted") continue;
      const parent = parents[row.depth - 1];
      const field = parent ? childOf(parent, row) : (parents[0] as MergedField);
      parents[row.depth] = field;
      if (parent && listed.has(parent)) field.listedIn++;
      const holds = row.inShape ?? row.holds;
      const words = phraseText(holds);
      if (!isPartial && words.includes(GROUP) && !words.includes("other")) listed.add(field);
      field.row.presence ??= row.presence;
      field.row.note ??= row.note;
      if (holds.length > 0 && field.wordings.size <= MOST_WORDINGS * 10) field.wordings.set(words, holds);
    }
    for (const field of listed) field.listings++;
  }

  /** With `keepsExact`, a value that all scenarios agree on is a promise. Otherwise it is only an example. */
  rows(keepsExact: boolean): Row[] {
    const rows: Row[] = [];
    const visit = (
      { row, wordings, listings, listedIn, children }: MergedField,
      depth: number,
      parentListings: number,
    ): void => {
      const presence =
        row.presence === "never" && wordings.size > 0
          ? "sometimes"
          : (row.presence ?? (listedIn < parentListings ? "sometimes" : undefined));
      const holds = wordings.size > 0 || presence === "never" ? joined([...wordings.values()], keepsExact) : [GROUP];
      rows.push({ ...row, depth, presence, holds });
      for (const child of children.values()) visit(child, depth + 1, listings);
    };
    if (this.root.wordings.size + this.root.children.size > 0) visit(this.root, 0, 0);
    return rows;
  }

  /** A path of plain names leads to its own field. Any other path is one row. */
  private fieldAt(path: string): MergedField {
    if (path === "$") return this.root;
    if (!/^\$(?:\.[\w-]+)+$/.test(path)) return childOf(this.root, { name: path, label: true, depth: 1, holds: [] });
    const names = path.split(".").slice(1);
    return names.reduce((parent, name) => childOf(parent, { name, depth: 1, holds: [] }), this.root);
  }
}

function newField({ name, label, depth }: Row): MergedField {
  return { row: { name, label, depth, holds: [] }, wordings: new Map(), listings: 0, listedIn: 0, children: new Map() };
}

function childOf(parent: MergedField, row: Row): MergedField {
  return getOrAdd(parent.children, row.name, () => newField(row));
}

/** A scenario's own value is an example of its type. A rule from any scenario says more than such examples do. */
function joined(wordings: Phrase[], keepsExact: boolean): Phrase {
  const examples = wordings.map(exactValueIn);
  const isVague = (phrase: Phrase): boolean =>
    /^(?:anything$|the value of )/.test(phraseText(phrase)) || phraseText(phrase).startsWith(GROUP);
  const rules = oneForEachList(wordings.filter((phrase, index) => examples[index] === undefined && !isVague(phrase)));
  const values = examples.filter((value) => value !== undefined);
  if (rules.length > 0)
    return rules.slice(0, MOST_WORDINGS).flatMap((rule, index) => (index > 0 ? ["; or ", ...rule] : rule));
  if (values.length === 0 || (keepsExact && wordings.length === 1)) return wordings[0] ?? [];
  const types = new Set(values.map((value) => phraseText(describe(ofType(typeNameOf(value)), "reader"))));
  const shown = values
    .filter((value) => typeof value !== "boolean")
    .slice(0, MOST_WORDINGS)
    .map((value) => preview(value, 60));
  return [series([...types], "or") + (shown.length > 0 ? `, such as ${series(shown, "or")}` : "")];
}

/** Scenarios give one list different lengths, or narrow its items. Where one names a shape, that is what the list holds. */
function oneForEachList(rules: Phrase[]): Phrase[] {
  const lists = rules.filter((rule) => phraseText(rule).startsWith("a list"));
  const named = lists.filter((rule) => typeof rule[1] === "object").map((rule) => rule.slice(0, 2));
  const [first] = named;
  if (lists.length < 2 || !first || new Set(named.map(phraseText)).size > 1) return rules;
  const mayBeEmpty = lists.some((rule) => phraseText(rule).includes(MAY_BE_EMPTY));
  return [[...first, mayBeEmpty ? MAY_BE_EMPTY : ""], ...rules.filter((rule) => !lists.includes(rule))];
}

/** A stored row has only its words. */
function exactValueIn(holds: Phrase): Json | undefined {
  const spelled = /^exactly (.*)$/s.exec(phraseText(holds))?.[1];
  return spelled === undefined ? undefined : jsonIn(spelled);
}
