import { Vocabulary } from "../../contract/vocabulary";
import type { CustomWildcard } from "../../template/bind/tree";
import type { Source } from "../../template/syntax/source";
import type { Factory } from "./factories";
import type { Fixture } from "./fixture";
import { Registry } from "./registry";
import type { Session } from "./session";

export type OutputFilter = (output: string) => string;

/** What a project's support files have defined. */
export interface SupportCode {
  vocabulary: Vocabulary;
  shapes: Registry<Source>;
  wildcards: Registry<CustomWildcard>;
  sessions: Registry<Session>;
  factories: Registry<Factory>;
  fixtures: Registry<Fixture>;
  outputFilters: Registry<OutputFilter>;
}

export function emptySupportCode(): SupportCode {
  return {
    vocabulary: new Vocabulary(),
    shapes: new Registry("shape", "defineShape"),
    wildcards: new Registry("wildcard", "defineWildcard"),
    sessions: new Registry("session", "defineSession"),
    factories: new Registry("factory", "defineFactory"),
    fixtures: new Registry("fixture", "defineFixture"),
    outputFilters: new Registry("output filter", "defineOutputFilter"),
  };
}
