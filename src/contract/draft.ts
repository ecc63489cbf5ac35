import type { Source } from "../template/syntax/source";
import type { Action } from "./action";

/** A comment that `isHeading` begins a paragraph of steps. A step that `isSetUp` is printed as a Given. */
export type Line = (Action & { isSetUp?: boolean }) | { kind: "comment"; text: string; isHeading?: boolean };

interface Heading {
  name: string;
  /** Markdown. */
  description?: string;
  tags?: string[];
}

export interface ScenarioDraft extends Heading {
  lines: Line[];
}

/** Contracts that are yet to be printed as Gherkin. Their sources need no places. */
export interface FeatureDraft extends Heading {
  background?: Line[];
  scenarios: ScenarioDraft[];
}

/** Text in which nothing is a variable. */
export function plain(text: string): Source {
  return { text: text.replaceAll("${", () => "$${") };
}
