import type { Pair } from "../../contract/action";
import type { Json } from "../../json/value";
import type { ScenarioDefinitions } from "../../project/definitions/templates";
import type { Project } from "../../project/project";
import { bindTemplate } from "../../template/bind/binder";
import { toValue } from "../../template/bind/data";
import type { Node } from "../../template/bind/tree";
import { interpolate } from "../../template/bind/variables";
import type { Source } from "../../template/syntax/source";
import type { ScenarioVariables } from "./variables";

/** Gives written text and templates their values in one scenario. */
export class Scope {
  constructor(
    readonly project: Project,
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
