import type { Pair } from "../../contract/action";
import type { Json } from "../../json/value";
import { bindTemplate } from "../../template/binder";
import { toValue } from "../../template/data";
import type { Source } from "../../template/source";
import type { Node } from "../../template/tree";
import { interpolate } from "../../template/variables";
import type { ScenarioDefinitions } from "../extending/definitions";
import type { ScenarioVariables } from "./variables";

/** Gives written text and templates their values in one scenario. */
export class Scope {
  constructor(
    readonly variables: ScenarioVariables,
    readonly definitions: ScenarioDefinitions,
  ) {}

  /** Plain text with its variables filled in. */
  text(source: Source): string {
    return interpolate(source, this.variables);
  }

  pairs(pairs: Pair[]): [string, string][] {
    return pairs.map(([name, value]) => [this.text(name), this.text(value)]);
  }

  template(source: Source): Node {
    return bindTemplate(source, this);
  }

  /** The value of a template without matchers. `what` names its use, for errors. */
  value(source: Source, what: string): Json {
    return toValue(this.template(source), what);
  }
}
