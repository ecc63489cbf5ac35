import type { Operation, Parameter } from "../../../../openapi/reading/description";
import { MergedSchema } from "../../../../openapi/schema/merged";
import { lowerCaseWords, singularOf } from "../../../../text/names";

/** Parameters that follow each other in a path, and so name one thing: `{owner}/{repo}` in `/repos/{owner}/{repo}/tags`. */
export interface KeyGroup {
  /** The path before them, and the path up to their end, with `{}` for each parameter. */
  collection: string;
  item: string;
  /** The singular of the segment before them. */
  noun: string;
  parameters: PathParameter[];
}

export interface PathParameter {
  name: string;
  /** Undefined if the file does not declare it. */
  declared: Parameter | undefined;
  schema: MergedSchema;
}

export const PLACEHOLDER = /\{([^{}]*)\}/g;

/** Two operations are about the same thing if their paths differ only in the names of parameters. */
export function patternOfPath(path: string): string {
  return path
    .replace(/[?#].*/s, "")
    .replace(PLACEHOLDER, "{}")
    .replace(/\/$/, "");
}

export function nounOfSegment(segment: string): string {
  return singularOf(lowerCaseWords(segment));
}

export function keyGroupsOf({ path, parameters }: Operation): KeyGroup[] {
  const groups: KeyGroup[] = [];
  const segments = path.replace(/#.*/s, "").split("/");
  for (const [index, segment] of segments.entries()) {
    const names = Array.from(segment.matchAll(PLACEHOLDER), ([, name = ""]) => name);
    if (names.length === 0) continue;
    const [collection, item] = [index, index + 1].map((end) => patternOfPath(segments.slice(0, end).join("/"))) as [
      string,
      string,
    ];
    if (groups.at(-1)?.item !== collection)
      groups.push({ collection, item, noun: nounOfSegment(segments[index - 1] ?? ""), parameters: [] });
    const group = groups.at(-1) as KeyGroup;
    // In `{id}.{format}` the thing's own path ends at the first.
    group.item = `${collection}/{}`;
    for (const name of names) {
      const declared = parameters.find((each) => each.in === "path" && each.name === name);
      group.parameters.push({ name, declared, schema: new MergedSchema(declared ? [declared.schema] : []) });
    }
  }
  return groups;
}
