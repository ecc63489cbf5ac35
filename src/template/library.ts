import type { Source } from "./source";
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
}
