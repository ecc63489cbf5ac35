import type { Action } from "../../contract/action";
import type { Step } from "../../contract/contract";
import { readStep } from "../../contract/contract";
import { FeatureStep } from "../../contract/feature-step";
import type { GherkinDocument, Pickle } from "../../contract/gherkin";
import { hasTag, placeOf } from "../../contract/gherkin";
import { parseQuery, select } from "../../json/query";
import { ScenarioDefinitions } from "../../project/definitions/templates";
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
import type { Runtime, Stop } from "../runtime";
import { Shell } from "../shell/shell";
import type { Updater } from "../updating/updater";
import { Scope } from "../values/scope";
import { ScenarioVariables } from "../values/variables";

/** All the state of one attempt at one scenario. */
export class Scenario implements Checker {
  readonly secrets: Secrets;
  readonly journal = new Journal();
  readonly conversation: Conversation;
  readonly scope: Scope;
  readonly setUps: SetUps;
  readonly shell = new Shell(this);
  /** What to do when the scenario ends. */
  readonly stops: Stop[] = [];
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

  constructor(
    readonly runtime: Runtime,
    world: object = {},
  ) {
    const { project } = runtime;
    this.secrets = new Secrets(project.settings.redact);
    this.conversation = new Conversation(
      runtime,
      this.secrets,
      this.journal,
      () => this.masks(),
      (exchange, isSetUp) => holdToDescription(this, exchange, this.conversation.knownApiUrl, isSetUp),
    );
    this.scope = new Scope(
      project,
      new ScenarioVariables(project, this.conversation, this.secrets),
      new ScenarioDefinitions(project, () => this.pickle?.uri ?? ""),
    );
    this.setUps = new SetUps(world, this.conversation, this.scope);
  }

  get steps(): Step[] {
    const { pickle, document, known } = this;
    if (!pickle || !document) return [];
    pickle.steps.forEach((step, index) => {
      known[index] ??= readStep(new FeatureStep(document, step), this.runtime.project.vocabulary);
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
