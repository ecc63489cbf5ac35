import type { Action } from "../../contract/action";
import type { Contract, Step } from "../../contract/contract";
import { readStep } from "../../contract/contract";
import type { Location } from "../../contract/diagnostic";
import { FeatureStep } from "../../contract/feature-step";
import type { GherkinDocument, Pickle } from "../../contract/gherkin";
import { hasTag, placeOf } from "../../contract/gherkin";
import { parseQuery, select } from "../../json/query";
import type { DefinedScenario } from "../../project/definitions/scenarios";
import { ScenarioDefinitions } from "../../project/definitions/templates";
import type { Secrets } from "../../secrets/secrets";
import { learnWrittenSecrets } from "../../secrets/written-secrets";
import type { Checker } from "../checks/checking";
import { checkConformance } from "../checks/openapi";
import type { Exchange } from "../exchanges/exchange";
import { failFor, isFailedCheck } from "../exchanges/failure";
import { HttpSession } from "../exchanges/http-session";
import { learnSecretsOf } from "../exchanges/record";
import { StepLog } from "../exchanges/step-log";
import { SetUps } from "../requests/set-ups";
import type { Runtime } from "../runtime";
import { Shell } from "../shell/shell";
import { ScenarioState } from "../state";
import type { Updater } from "../updating/updater";
import { Scope } from "../values/scope";
import type { StoredVariable } from "../values/variables";
import { ScenarioVariables } from "../values/variables";
import { isFromDefinition } from "./call-chain";
import { signInByScenario } from "./calls";
import { runAction } from "./run-action";
import { Webhooks } from "./webhooks";

/** How a scenario runs within another. Without a contract, it sends the requests of the project's `After` hooks. */
interface Nesting {
  contract?: Contract;
  definition?: DefinedScenario;
  keepsIdentity: boolean;
}

/** One attempt at one scenario, or one call of a defined scenario within it. */
export class Scenario implements Checker {
  readonly state: ScenarioState;
  readonly log = new StepLog();
  readonly http: HttpSession;
  readonly scope: Scope;
  readonly setUps: SetUps;
  readonly webhooks: Webhooks;
  readonly shell = new Shell(this);
  /** The defined scenarios that are under way, the outermost first. */
  readonly callers: DefinedScenario[];
  pickle: Pickle | undefined;
  document: GherkinDocument | undefined;
  running: Location | undefined;
  /** The latest error of ours that Cucumber was given. */
  error: Error | undefined;
  /** The message of a failure in the project's own step that `@xfail` expects. */
  expectedFailure: string | undefined;
  /** These two are set only during `cucumber-contracts update`. */
  updater: Updater | undefined;
  repairs: Checker["repairs"];
  /** Carries out one action. The mock puts its own in this place, and defined steps inherit it. */
  run: (scenario: Scenario, action: Action) => unknown;
  /** By index. A step that has run need not be matched with its wording again. */
  readonly known: Step[];
  private readonly variables: Map<string, StoredVariable>;
  private readonly searched = new Set<Exchange | Step[]>();

  constructor(
    readonly runtime: Runtime,
    private readonly world: object = {},
    private readonly caller?: Scenario,
    nesting?: Nesting,
  ) {
    const { project } = runtime;
    this.state = caller?.state ?? new ScenarioState(project.settings.redact);
    this.variables = caller?.variables ?? new Map();
    this.callers = [...(caller?.callers ?? []), ...(nesting?.definition ? [nesting.definition] : [])];
    this.known = nesting?.contract?.steps ?? [];
    this.updater = caller?.updater;
    this.run = caller?.run ?? runAction;
    this.http = new HttpSession(runtime, this.state, this.log, this.masks, (exchange, isSetUp) =>
      checkConformance(this, exchange, { apiUrl: this.http.knownApiUrl, isSetUp, waivers: this.state.waivers }),
    );
    if (caller && nesting) this.http.inherit(caller.http, nesting.keepsIdentity);
    const ownFile = (): string => nesting?.contract?.file ?? this.pickle?.uri ?? "";
    this.scope = new Scope(
      project,
      new ScenarioVariables(project, this.http, this.state, this.variables),
      caller && !nesting?.contract ? caller.scope.definitions : new ScenarioDefinitions(project, ownFile),
    );
    this.setUps = new SetUps(world, this.http, this.scope, (name) => signInByScenario(this, name), caller?.setUps);
    this.webhooks = new Webhooks(this, this.state);
  }

  nested(nesting: Nesting): Scenario {
    return new Scenario(this.runtime, this.world, this, nesting);
  }

  beginStep(index: number, step: Location | undefined): void {
    [this.log.step, this.running] = [index, step];
    this.repairs = step && this.updater?.repairsFor(this, step);
  }

  get steps(): Step[] {
    const { pickle, document, known } = this;
    if (document)
      pickle?.steps.forEach((step, index) => {
        known[index] ??= readStep(new FeatureStep(document, step), this.runtime.project.vocabulary);
      });
    return known;
  }

  get actionsAhead(): Action[] {
    return this.steps.slice(this.log.step + 1).map(({ action }) => action);
  }

  /** Fails for what the steps have left unchecked or unsent. */
  refuseLooseEnds(): void {
    this.http.refuseUncheckedError();
    this.http.next.refuseUnsent();
    this.shell.refuseUncheckedExit();
  }

  /** Whether `@xfail` expects this error. A background or a definition is shared, so its failure is never what the tag is about. */
  expects(error: unknown): boolean {
    const { pickle, document, log, http } = this;
    if (!isFailedCheck(error) || isFromDefinition(error) || !pickle || !document || !hasTag(pickle, "@xfail"))
      return false;
    const inBackground = pickle.steps.length - placeOf(document, pickle).scenario.steps.length;
    return (http.hasRefused ? log.senderStep : log.step) >= inBackground;
  }

  readonly suspect: Checker["suspect"] = (about, problem) => {
    if (this.runtime.project.settings.strict) failFor(about, problem);
    const step = this.steps[this.log.step] ?? this.running;
    const message = `${about.summary}, but ${problem}\nThe step passed. With the setting strict: true, it fails.`;
    this.runtime.warn(step ? `${step.file}:${step.line}` : "A step of the project", this.masks().text(message));
  };

  readonly masks = (): Secrets => {
    const { secrets } = this.state;
    this.caller?.masks();
    if ((this.pickle || this.caller) && !this.searched.has(this.known)) {
      this.searched.add(this.known);
      learnWrittenSecrets(this.steps, secrets);
    }
    for (const exchange of this.log.exchanges) {
      if (this.searched.has(exchange)) continue;
      this.searched.add(exchange);
      learnSecretsOf(exchange, secrets);
      if (exchange === this.http.latest) this.learnSecretsAhead(exchange);
    }
    return secrets;
  };

  /** A check may fail on a sign-in response before the step that would save its token as a secret. */
  private learnSecretsAhead(exchange: Exchange): void {
    for (const action of this.actionsAhead) {
      if (action.kind !== "saveValue" || !action.isSecret) continue;
      try {
        this.state.secrets.add(select(parseQuery(action.at.text), exchange.data()) ?? null);
      } catch {
        // A bad path or body is for that step to report.
      }
    }
  }
}
