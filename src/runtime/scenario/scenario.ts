import type { Action } from "../../contract/action";
import type { Step } from "../../contract/contract";
import { readStep } from "../../contract/contract";
import { FeatureStep } from "../../contract/feature-step";
import type { GherkinDocument, Pickle } from "../../contract/gherkin";
import { hasTag, placeOf } from "../../contract/gherkin";
import { loadedVocabulary } from "../../contract/vocabulary";
import { parseQuery, select } from "../../json/query";
import { ScenarioDefinitions } from "../../project/definitions/definitions";
import type { Stop } from "../../project/definitions/fixtures";
import { settings } from "../../project/settings/settings";
import { Secrets } from "../../secrets/secrets";
import { learnWrittenSecrets } from "../../secrets/written-secrets";
import type { Checker, Checking } from "../checks/checking";
import { holdToDescription } from "../checks/openapi";
import { Conversation } from "../exchanges/conversation";
import type { Exchange } from "../exchanges/exchange";
import { isFailedCheck } from "../exchanges/failure";
import { Journal } from "../exchanges/journal";
import { learnSecretsOf } from "../exchanges/record";
import { SetUps } from "../requests/set-ups";
import { Shell } from "../shell/shell";
import type { Updater } from "../updating/updater";
import { Scope } from "../values/scope";
import { ScenarioVariables } from "../values/variables";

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
export class Scenario implements Checker {
  readonly secrets = new Secrets(settings().redact);
  readonly journal = new Journal();
  readonly conversation: Conversation = new Conversation(
    this.secrets,
    this.journal,
    () => this.masks(),
    (exchange, isSetUp) => holdToDescription(this, exchange, this.conversation.knownApiUrl, isSetUp),
  );
  readonly scope = new Scope(
    new ScenarioVariables(this.conversation, this.secrets),
    new ScenarioDefinitions(() => this.pickle?.uri ?? ""),
  );
  readonly setUps: SetUps;
  readonly shell = new Shell(this);
  readonly fixtureStops: Stop[] = [];
  pickle: Pickle | undefined;
  document: GherkinDocument | undefined;
  running: FeatureStep | undefined;
  /** The message of a failure in the project's own step that `@xfail` expects. */
  expectedFailure: string | undefined;
  /** These two are set only during `cucumber-contracts update`. */
  updater: Updater | undefined;
  repairs: Checker["repairs"];
  /** By index. A step that has run need not be matched with its wording again. */
  readonly known: Step[] = [];
  private readonly searched = new Set<Exchange | Pickle>();

  constructor(world: object) {
    this.setUps = new SetUps(world, this.conversation, this.scope);
  }

  get steps(): Step[] {
    const { pickle, document, known } = this;
    if (!pickle || !document) return [];
    pickle.steps.forEach((step, index) => {
      known[index] ??= readStep(new FeatureStep(document, step), loadedVocabulary);
    });
    return known;
  }

  get actionsAhead(): Action[] {
    return this.steps.slice(this.journal.step + 1).map(({ action }) => action);
  }

  /** Whether `@xfail` expects this error. A background is shared, so its failure is never what the tag is about. */
  expects(error: unknown): boolean {
    const { pickle, document, journal, conversation } = this;
    if (!isFailedCheck(error) || !pickle || !document || !hasTag(pickle, "@xfail")) return false;
    const inBackground = pickle.steps.length - placeOf(document, pickle).scenario.steps.length;
    return (conversation.hasRefused ? journal.senderStep : journal.step) >= inBackground;
  }

  checking(): Checking {
    const { scope, journal, repairs, conversation } = this;
    return { scope, journal, repairs, masks: conversation.masks, exchange: conversation.response() };
  }

  masks(): Secrets {
    const { pickle, secrets } = this;
    if (pickle && !this.searched.has(pickle)) {
      this.searched.add(pickle);
      learnWrittenSecrets(this.steps, secrets);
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
    for (const action of this.actionsAhead) {
      if (action.kind !== "saveValue" || !action.isSecret) continue;
      try {
        this.secrets.add(select(parseQuery(action.at.text), exchange.data()) ?? null);
      } catch {
        // A bad path or body is for that step to report.
      }
    }
  }
}
