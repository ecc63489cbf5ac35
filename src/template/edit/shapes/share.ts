import { fieldOf } from "../../../json/value";
import { freeName } from "../../../text/names";
import { bindTemplate } from "../../bind/binder";
import type { Definitions, Library } from "../../bind/library";
import { allNodes, type Field, type Node, type NodeOf, unwrap } from "../../bind/tree";
import { nameProblem } from "../../bind/type-names";
import { type Seen, unknown, valuesOf } from "../../infer/known";
import { inside, TOP } from "../../infer/names";
import { Recorder, type RedactionPolicy } from "../../infer/recorder";
import { areAlike } from "../../infer/similarity";
import { compile } from "../../match/compile";
import { type Doc, PLAIN_STYLE, printDoc, styleAt } from "../../print/layout";
import { applyEdits, type Edit } from "../edit";
import { isOfKind } from "../samples-by-node";
import { type Proven, type Site, sitesIn, textOf } from "./sites";
import { isMovable, isSameText, use } from "./use";

/**
 * Has the templates use the shapes that fit them, and gives each layout that recurs a new one. What a template says
 * beyond its shape stays beside the spread, so none is weakened. It changes their sources, adds the new
 * shapes to their libraries, and gives those shapes.
 */
export function shareShapes(
  templates: Proven[],
  usable: string[],
  definitions: Definitions,
  redaction: RedactionPolicy,
): Map<string, string> {
  const created = new Map<string, string>();
  const withCreated = ({ variables, definitions: own = definitions }: Library): Library => ({
    variables,
    definitions: {
      shape: (name) => (created.has(name) ? { text: created.get(name) as string, shape: name } : own.shape(name)),
      wildcard: (name) => own.wildcard(name),
      names: () => own.names(),
      file: (name, from) => own.file(name, from),
    },
  });
  const samples = templates.flatMap((template) => template.samples);
  const taken = new Set(samples.flatMap(({ library }) => [...(library.definitions?.names() ?? [])]));
  for (const sample of samples) sample.library = withCreated(sample.library);
  const bindShape = (name: string): Node => unwrap(bindTemplate({ text: `Wildcard(${name})` }, withCreated({})));
  const shapes = new Map(usable.map((name) => [name, bindShape(name)]));
  // Such a shape works only in the scenarios that it was written for.
  for (const [name, shape] of shapes) {
    if ([...allNodes(shape)].some(({ kind }) => ["unresolved", "save", "same"].includes(kind))) shapes.delete(name);
  }

  // From the inside out, so that a shape can name the shapes that it holds.
  for (;;) {
    const sites = templates.flatMap(sitesIn);
    const fitting = (site: Site): string | undefined => [...shapes].find(([, shape]) => fits(shape, site))?.[0];
    const names = new Map(sites.map((site) => [site, fitting(site)]));
    const twins = recurring(sites.filter((site) => !names.get(site)));
    const chosen = new Set(sites.filter((site) => names.get(site) || twins.has(site)));
    for (const site of [...chosen]) for (let { parent } = site; parent; { parent } = parent) chosen.delete(parent);
    if (chosen.size === 0) return created;

    const edits = new Map(templates.map((template) => [template, [] as Edit[]]));
    for (const site of chosen) {
      if (!names.get(site)) {
        const group = twins.get(site) as Site[];
        const name = nameFor(group, [...taken, ...created.keys()]);
        created.set(name, shapeOf(group, new Recorder(redaction)));
        shapes.set(name, bindShape(name));
        for (const twin of group) names.set(twin, name);
      }
      const name = names.get(site) as string;
      for (const edit of use(site, name, shapes.get(name) as NodeOf<"object">)) edits.get(site.template)?.push(edit);
    }
    for (const [template, own] of edits)
      template.source = { ...template.source, text: applyEdits(template.source.text, own) };
  }
}

/** An exact value in the shape need not agree, since the template's own stays beside the spread. */
function fits(shape: Node, site: Site): boolean {
  if (shape.kind !== "object" || shape.others !== "none") return false;
  const own = new Set(site.node.fields.map(({ key }) => key));
  const shared = shape.fields.filter(({ key, presence }) => own.has(key) || presence === "required");
  const agrees = ({ key, node, presence }: Field): boolean => {
    const isExact = node.kind === "literal" || "fields" in unwrap(node) || "items" in node;
    const values = valuesOf(seenAt([site], key));
    return (
      own.has(key) &&
      presence !== "absent" &&
      values.every(isExact ? (value) => isOfKind(node, value) : compile(node).accepts)
    );
  };
  return shared.length === own.size && shared.every(agrees);
}

/** For each site whose fields recur with like values, all the sites that have them. */
function recurring(sites: Site[]): Map<Site, Site[]> {
  const byKeys = new Map<string, Site[]>();
  for (const site of sites) {
    const keys = JSON.stringify(site.node.fields.map(({ key, presence }) => [key, presence]).sort());
    if (!byKeys.get(keys)?.push(site)) byKeys.set(keys, [site]);
  }
  const isLayout = (group: Site[]): boolean =>
    group.length > 1 && (group[0] as Site).node.fields.every(({ key }) => areAlike(valuesOf(seenAt(group, key))));
  return new Map([...byKeys.values()].filter(isLayout).flatMap((group) => group.map((site) => [site, group])));
}

/** A shape serves other scenarios too, so it knows no variables. */
function seenAt(group: Site[], key: string): Seen[] {
  const values = group.flatMap(({ seen }) => valuesOf(seen)).map((object) => fieldOf(object, key));
  return values.filter((value) => value !== undefined).map(unknown);
}

function nameFor(group: Site[], taken: string[]): string {
  const votes = new Map<string, number>();
  for (const { noun } of group) votes.set(noun, (votes.get(noun) ?? 0) + 1);
  const [noun] = [...votes].reduce((best, next) => (next[1] > best[1] ? next : best));
  const word = noun.replace(/(?:^| )(.)/gu, (_, letter: string) => letter.toUpperCase()).slice(0, 40);
  const base = nameProblem(word) ? `Item${word}` : word;
  // A file system may not tell cases apart.
  const isTaken = (name: string): boolean => taken.some((other) => other.toLowerCase() === name.toLowerCase());
  return freeName(base, isTaken);
}

/** Each field is as all the sites write it, or else just its kind. */
function shapeOf(group: Site[], recorder: Recorder): string {
  const entries = (group[0] as Site).node.fields.map((first): Doc => {
    const { key, presence } = first;
    const fields = group.map(({ node }) => node.fields.find((field) => field.key === key) as Field);
    const { source, syntax } = first.written as NonNullable<Field["written"]>;
    const label = `${source.text.slice(syntax.key.start, syntax.key.end).replace(/^:/, "")}: `;
    if (fields.every((field) => isMovable(field) && isSameText(field, first))) {
      return (
        label + textOf(first).replaceAll(`\n${styleAt(source, syntax.start).margin ?? ""}`, `\n${PLAIN_STYLE.indent}`)
      );
    }
    const [name, ...others] = new Set(
      fields.map((field) => /^(?:Wildcard\(|\{\s*\.\.\.)(\w+)/.exec(textOf(field))?.[1]),
    );
    // The form of what a variable held here would not hold everywhere.
    const grain = fields.some((field) => textOf(field).includes("${")) ? "secret" : "kind";
    const isShape = name && others.length === 0 && !nameProblem(name);
    const sketch = isShape ? `Wildcard(${name})` : recorder.record(seenAt(group, key), grain, inside(TOP, key));
    return [label, presence === "required" ? sketch : ["Optional(", sketch, ")"]];
  });
  return `${printDoc({ open: "{", entries }, PLAIN_STYLE, true)}\n`;
}
