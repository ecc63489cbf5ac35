import type { Source } from "../syntax/source";
import type { ShapeCache } from "./shapes";
import type { CustomWildcard } from "./tree";
import type { Variables } from "./variables";

/** Everything that a template can refer to by name. */
export interface Library {
  /** Undefined when a template is read without being run: each variable then stays unresolved. */
  variables?: Variables;
  /** Undefined leaves shapes, custom wildcards and files unresolved too. */
  definitions?: Definitions;
}

export interface Definitions {
  shape(name: string): Source | undefined;
  wildcard(name: string): CustomWildcard | undefined;
  names(): Iterable<string>;
  /** Throws an error that says why, when the file cannot be had. */
  file(name: string, from: Source): Source;
  /** With it, a shape is bound once for all templates. Only definitions that give each name the same meaning may share one. */
  readonly shapeCache?: ShapeCache;
}

/** The same library, with each shape and file passed through `change`. It binds its shapes anew for each template. */
export function mapSources({ variables, definitions }: Library, change: (source: Source) => Source): Library {
  return {
    variables,
    definitions: definitions && {
      shape(name) {
        const source = definitions.shape(name);
        return source && change(source);
      },
      file: (name, from) => change(definitions.file(name, from)),
      wildcard: (name) => definitions.wildcard(name),
      names: () => definitions.names(),
    },
  };
}
