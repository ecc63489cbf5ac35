import { parseQuery, select } from "../json/query";
import type { Json } from "../json/value";
import { bindTemplate } from "../template/binder";
import { toValue } from "../template/data";
import type { Source } from "../template/source";
import type { Node } from "../template/tree";
import { interpolate } from "../template/variables";
import { StepError } from "../text/step-error";
import { checksStatus, refuseUncheckedError } from "./checks/status";
import { Conversation } from "./conversation";
import { ScenarioDefinitions } from "./definitions";
import type { Exchange } from "./exchange";
import { learnSecretsOf } from "./exchange-record";
import { isFailedCheck } from "./failure";
import { FeatureStep } from "./feature-step";
import type { GherkinDocument, Pickle, PickleStep } from "./gherkin";
import { Journal } from "./journal";
import { Secrets } from "./secrets";
import { settings } from "./settings";
import type { Updater } from "./updating";
import { ScenarioVariables } from "./variables";
import { learnWrittenSecrets, secretPathsIn } from "./written-secrets";

const scenarios = new WeakMap<object, Scenario>();

/** Cucumber makes a new World for each attempt at a scenario, so nothing outlives one. */
export function scenarioOf(world: object): Scenario {
  if (!scenarios.has(world)) scenarios.set(world, new Scenario(world));
  return scenarios.get(world) as Scenario;
}

let latestEnded: object | undefined;

/**
 * Lets go of the scenario before this one, since later `After` hooks may still use this. V8 frees a WeakMap's
 * values only in its slow collections.
 */
export function endScenario(world: object): void {
  if (latestEnded && latestEnded !== world) scenarios.delete(latestEnded);
  latestEnded = world;
}

/** All the state of one attempt at one scenario. */
export class Scenario {
  readonly secrets = new Secrets(settings().redact);
  readonly variables = new ScenarioVariables(this);
  readonly definitions = new ScenarioDefinitions(() => this.pickle?.uri ?? "");
  readonly conversation = new Conversation(this);
  readonly journal = new Journal();
  /** Checks to make when all the steps have passed. */
  readonly finalChecks: (() => void)[] = [];
  pickle: Pickle | undefined;
  /** Set only during `cucumber-contracts update`. */
  updater: Updater | undefined;
  private running: FeatureStep | undefined;
  private readonly searched = new Set<Exchange | Pickle>();

  constructor(readonly world: object) {}

  get step(): FeatureStep {
    if (this.running) return this.running;
    throw new StepError("This works only within a step.");
  }

  get stepIfAny(): FeatureStep | undefined {
    return this.running;
  }

  private get stepsAhead(): PickleStep[] {
    return this.pickle?.steps.slice(this.journal.step + 1) ?? [];
  }

  enter(document: GherkinDocument, pickle: Pickle, step: PickleStep): void {
    this.running = new FeatureStep(document, step);
    this.journal.step = pickle.steps.indexOf(step);
  }

  /** Plain text with its variables filled in. */
  text(source: Source): string {
    return interpolate(source, this.variables);
  }

  template(source: Source): Node {
    return bindTemplate(source, this);
  }

  /** The value of a template without matchers. `what` names its use, for errors. */
  value(source: Source, what: string): Json {
    return toValue(this.template(source), what);
  }

  /** Runs a check on the latest response, or while polling, on one response after another. */
  check(run: () => void): void | Promise<void> {
    const { poll } = this.conversation;
    if (poll) return poll.until(run);
    try {
      run();
    } catch (error) {
      // An error status that nothing expects is the cause, and the differences of its body are only noise.
      if (isFailedCheck(error) && !this.stepsAhead.some(({ text }) => checksStatus(text))) refuseUncheckedError(this);
      throw error;
    }
  }

  /** The secrets, with all that can be known of them by now. Use this before showing anything. */
  masks(): Secrets {
    const { pickle, secrets } = this;
    if (pickle && !this.searched.has(pickle)) {
      this.searched.add(pickle);
      learnWrittenSecrets(pickle.steps, secrets);
    }
    for (const exchange of this.journal.exchanges) {
      if (this.searched.has(exchange)) continue;
      this.searched.add(exchange);
      learnSecretsOf(exchange, secrets);
      if (exchange === this.conversation.latest) this.learnSecretsAhead(exchange);
    }
    return secrets;
  }

  /** A check may fail on a sign-in response before the step that would save its token as a secret. */
  private learnSecretsAhead(exchange: Exchange): void {
    for (const path of secretPathsIn(this.stepsAhead)) {
      try {
        this.secrets.add(select(parseQuery(path), exchange.data()) ?? null);
      } catch {
        // A bad path or body is for that step to report.
      }
    }
  }
}
