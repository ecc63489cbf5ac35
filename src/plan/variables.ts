import type { Step } from "../contract/contract";
import type { Segment } from "../json/path";
import type { Json } from "../json/value";
import type { Node } from "../template/bind/tree";
import type { Variables } from "../template/bind/variables";
import type { PlannedResponse } from "./response";
import type { Route } from "./route";

/** A variable that takes its value from a response. */
export interface Capture {
  name: string;
  step: Step;
  from: "body" | "header" | "cookie" | "text" | "response";
  /** The header's or cookie's name, or the JSONPath in the body. */
  place: string;
  /** Set if the place is a single one in the body. */
  segments?: Segment[];
  /** What the value must match. */
  template: Node;
  /** It stands below an `Each` or a path with several matches, so a list is saved. */
  isList: boolean;
  isSecret: boolean;
}

/** Where a variable gets its value. */
export type VariableOrigin =
  /** It is not certain after a project's own step, which could have changed it. */
  | { kind: "constant"; value: Json; isCertain: boolean }
  /** There is no `exchange` if only a project's own step sent a request. */
  | { kind: "captured"; capture: Capture; exchange?: { route?: Route; response: PlannedResponse } }
  /** A step sets it from something that only a run knows, such as `${env.TOKEN}`. */
  | { kind: "computed"; template: Node }
  | { kind: "secret" }
  /** An argument of a defined step, which stands for a part of its caller's variable. */
  | { kind: "alias"; origin: VariableOrigin; segments: Segment[] }
  /** A built-in such as `env` or `now`, or one of the `variables` setting. */
  | { kind: "environment" }
  /** A factory, a session or a project's own step may set it. */
  | { kind: "unknown" };

/** The variables at one step. Only constants have values. It never changes, so each step can keep its own. */
export class PlannedVariables implements Variables {
  constructor(
    private readonly environment: readonly string[],
    /** Those that the scenario's steps have set. */
    readonly own: ReadonlyMap<string, VariableOrigin> = new Map(),
  ) {}

  originOf(name: string): VariableOrigin {
    return this.own.get(name) ?? { kind: this.environment.includes(name) ? "environment" : "unknown" };
  }

  get(name: string): Json | undefined {
    const origin = this.own.get(name);
    return origin?.kind === "constant" ? origin.value : undefined;
  }

  isUnknown(name: string): boolean {
    return this.own.get(name)?.kind !== "constant";
  }

  keys(): string[] {
    return [...this.own.keys(), ...this.environment];
  }

  with(name: string, origin: VariableOrigin): PlannedVariables {
    return new PlannedVariables(this.environment, new Map(this.own).set(name, origin));
  }

  without(names: string[]): PlannedVariables {
    return new PlannedVariables(this.environment, new Map([...this.own].filter(([name]) => !names.includes(name))));
  }

  /** The variables after code that could have changed any of them. */
  doubted(): PlannedVariables {
    return this.withConstants((origin) => ({ ...origin, isCertain: false }));
  }

  onlyCertain(): PlannedVariables {
    return this.withConstants((origin) => (origin.isCertain ? origin : { kind: "unknown" }));
  }

  private withConstants(change: (origin: VariableOrigin & { kind: "constant" }) => VariableOrigin): PlannedVariables {
    const own = new Map(this.own);
    for (const [name, origin] of own) if (origin.kind === "constant") own.set(name, change(origin));
    return new PlannedVariables(this.environment, own);
  }
}
