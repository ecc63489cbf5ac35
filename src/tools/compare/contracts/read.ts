import { endpointOf } from "../../../attachment/endpoint";
import { isCheck, isShellAction } from "../../../contract/action";
import type { Contract, Step } from "../../../contract/contract";
import { exchangesOf, type PlannedExchange } from "../../../contract/exchanges";
import { bindTemplate } from "../../../template/bind/binder";
import { type Definitions, mapSources } from "../../../template/bind/library";
import type { Node } from "../../../template/bind/tree";
import { TemplateError } from "../../../template/syntax/error";
import type { Source } from "../../../template/syntax/source";
import { messageOf } from "../../../text/words";
import { aspectsOf, BODY, statusIn } from "./aspects";
import type { Aspect, Exchange, Reading, Revision } from "./exchange";
import { sentIn } from "./sent";
import { KnownVariables } from "./variables";

const NOT_HELD = ["@skip", "@xfail"];
const HELD: Aspect = { key: "held", subject: "The contract", path: "", lost: "not-held" };

export function exchangesIn(contract: Contract, revision: Revision): Exchange[] {
  const reader = new Reader(contract, revision);
  for (const step of contract.steps) {
    try {
      reader.read(step);
    } catch (error) {
      reader.giveUp(step, error);
    }
  }
  return reader.exchanges;
}

class Reader {
  readonly exchanges: Exchange[] = [];
  private readonly planned: PlannedExchange[];
  private readonly variables = new KnownVariables();
  private readonly shapes = new Map<string, Source>();
  private readonly reading: Reading;
  /** The latest of the project's own steps since the latest request. */
  private ownStep: Step | undefined;

  constructor(
    private readonly contract: Contract,
    private readonly revision: Revision,
  ) {
    const { variables, shapes } = this;
    const own = (name: string): Source | undefined => shapes.get(name) ?? revision.shapeBeside(contract.file, name);
    const definitions: Definitions = {
      ...revision.definitions,
      shape: (name) => own(name) ?? revision.definitions.shape(this.doubted(name)),
      wildcard: (name) => (own(name) ? undefined : revision.definitions.wildcard(name)),
    };
    const library = mapSources({ definitions }, (source) => variables.spelledOut(source));
    const bind = (source: Source, at?: Source): Node => {
      const template = bindTemplate(variables.spelledOut(source), library);
      variables.learnSaves(template, at?.text ?? "", this.latest?.endpoint ?? "");
      return template;
    };
    this.reading = { ...revision, definitions, bind };
    this.planned = exchangesOf(contract);
  }

  read(step: Step): void {
    const { action } = step;
    this.beginIfSending(step);
    if (step.mistake) throw step.mistake;
    if (action.kind === "defineShape")
      this.shapes.set(action.name.text, { ...action.template, shape: action.name.text });
    if (action.kind === "expectBody" && action.within !== undefined) this.doubted("envelope");
    const { latest } = this;
    if (latest && (isCheck(action) || isShellAction(action) || action.kind === "unknown")) {
      latest.status = statusIn(action) ?? latest.status;
      for (const aspect of aspectsOf(step, this.reading)) add(latest, aspect);
    }
    this.variables.learn(action, latest?.endpoint ?? "");
  }

  /** Only the first line of an error is told, since the rest quotes the feature. */
  giveUp({ file, line }: Step, error: unknown): void {
    const latest = this.latest ?? this.begin(this.contract.name);
    const cause = messageOf(error).replace(/\.?(?:\n.*)?$/s, "");
    latest.doubts.push(error instanceof TemplateError && error.file ? cause : `${file}:${line}: ${cause}`);
    add(latest, { ...BODY, isUnread: true });
  }

  private get latest(): Exchange | undefined {
    return this.exchanges.at(-1);
  }

  private beginIfSending(step: Step): void {
    const [{ action, written }, latest, ownStep] = [step, this.latest, this.ownStep];
    if (action.kind === "send" || action.kind === "follow") {
      const exchange =
        action.kind === "send"
          ? this.begin(endpointOf(action.method, action.url.text), false)
          : this.begin(`${written.text}, after ${latest?.endpoint}`);
      exchange.sent = sentIn(this.planned.shift() as PlannedExchange, this.reading);
    } else if (action.kind === "shellRun") this.begin(written.text);
    else if (action.kind === "unknown") {
      if (!latest && this.planned.length === 0) this.begin(written.text);
      this.ownStep = step;
    } else if (ownStep && isCheck(action) && (!latest || (latest.status && statusIn(action)))) {
      // That step must have sent a request, if there was none before it or a second status is checked.
      this.begin(ownStep.written.text);
    }
  }

  private begin(endpoint: string, isIndirect = true): Exchange {
    const { contract } = this;
    const aspects = new Map(contract.tags.some((tag) => NOT_HELD.includes(tag)) ? [] : [[HELD.key, HELD]]);
    const isChosen = this.revision.isChosen(contract.file);
    const exchange: Exchange = { endpoint, isIndirect, contract, isChosen, sent: new Map(), aspects, doubts: [] };
    this.exchanges.push(exchange);
    this.ownStep = undefined;
    return exchange;
  }

  private doubted(name: string): string {
    const doubt = this.revision.doubtOf(name);
    if (doubt) this.latest?.doubts.push(doubt);
    return name;
  }
}

/** All that the steps say of one aspect must hold. */
function add({ aspects }: Exchange, aspect: Aspect): void {
  const known = aspects.get(aspect.key);
  const [earlier, later] = [known?.template, aspect.template];
  const template: Node | undefined =
    earlier && later ? { kind: "allOf", branches: [earlier, later], at: earlier.at } : later;
  if (!known?.isUnread) aspects.set(aspect.key, { ...aspect, template });
}
