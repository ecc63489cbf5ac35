import type { WebhookAction } from "../../contract/action";
import { NO_WAIT, noListener } from "../../contract/lint/webhooks";
import { decompress } from "../../http/decompress";
import type { HttpRequest } from "../../http/message";
import { WebhookListener } from "../../http/webhook-listener";
import { durationText, toMilliseconds } from "../../project/settings/deadline";
import { refuseVariableName } from "../../template/bind/variables";
import { getOrAdd } from "../../text/group-by";
import { StepError } from "../../text/step-error";
import { count, series } from "../../text/words";
import type { Checker } from "../checks/checking";
import { checkingOf } from "../checks/checking";
import { runCheck } from "../checks/run-check";
import { Exchange } from "../exchanges/exchange";
import { errorOf, fail, failureIn } from "../exchanges/failure";
import type { StepLogEntry } from "../exchanges/step-log";
import { Identity } from "../identity";
import type { ScenarioState } from "../state";

interface Wait {
  name: string;
  listener: WebhookListener;
  method: string;
  milliseconds: number;
  deadline: number;
  checks: ((exchange: Exchange) => void)[];
  entry: StepLogEntry;
}

/** Requests that an earlier wait has matched. Two waits need two requests. */
const taken = new WeakSet<HttpRequest>();

/** Waits for a received request that passes all the checks after the step that awaits it. */
export class Webhooks {
  /** True while other requests may yet arrive, so that `update` does not rewrite the contract to fit this one. */
  isWaiting = false;
  private wait: Wait | undefined;
  private readonly exchanges = new Map<HttpRequest, Exchange>();

  constructor(
    private readonly checker: Checker,
    private readonly state: ScenarioState,
  ) {}

  async listen(name: string): Promise<void> {
    const { scope } = this.checker;
    const { webhooks, maxBodyBytes } = scope.project.settings;
    refuseVariableName(name);
    const listener = new WebhookListener({ ...webhooks, maxBodyBytes });
    await listener.start();
    this.state.stops.push(() => listener.stop());
    this.state.listeners.set(name, listener);
    scope.variables.set(name, { url: listener.url });
  }

  run(action: WebhookAction): Promise<void> {
    const { scope, log } = this.checker;
    if (action.kind === "expectReceived") {
      if (!this.wait) throw new StepError(NO_WAIT);
      const [check, step] = [action.check, log.step];
      const repairs = this.checker.repairs;
      this.wait.checks.push((exchange) =>
        log.at(step, () => runCheck({ ...checkingOf(this.checker, exchange), repairs }, check)),
      );
      return this.until(this.wait);
    }
    const earlier = this.wait?.entry.webhook?.request;
    if (earlier) taken.add(earlier);
    const name = scope.text(action.listener);
    const listener = this.state.listeners.get(name);
    if (!listener) throw noListener(name, this.state.listeners.keys());
    const milliseconds = toMilliseconds(action.seconds);
    const deadline = performance.now() + milliseconds;
    this.wait = { name, listener, method: action.method, milliseconds, deadline, checks: [], entry: log.current };
    return this.until(this.wait);
  }

  private async until(wait: Wait): Promise<void> {
    const { listener, checks, entry } = wait;
    let nearest: { exchange: Exchange; score: number } | undefined;
    const tried = new Set<HttpRequest>();
    this.isWaiting = true;
    try {
      for (;;) {
        for (const request of listener.received.filter(
          (each) => each.method === wait.method && !taken.has(each) && !tried.has(each),
        )) {
          tried.add(request);
          entry.webhook = this.exchangeOf(request, wait.name);
          const score = distanceFrom(checks, entry.webhook);
          if (score === 0) return;
          if (!nearest || score < nearest.score) nearest = { exchange: entry.webhook, score };
        }
        const timeLeft = wait.deadline - performance.now();
        if (timeLeft <= 0) break;
        await listener.nextArrival(timeLeft);
      }
    } finally {
      this.isWaiting = false;
    }

    const time = durationText(wait.milliseconds);
    const dropped = listener.dropped > 0 ? ` It refused ${count(listener.dropped, "request")} past its limits.` : "";
    if (!nearest) {
      const others = [...new Set(listener.received.map(({ method }) => method))];
      const got =
        others.length > 0
          ? ` It received only ${others.includes(wait.method) ? "what earlier steps have matched" : series(others, "and")}.`
          : "";
      fail(`The listener "${wait.name}" received no ${wait.method} within ${time}.${got}${dropped}`);
    }
    const { exchange } = nearest;
    entry.webhook = exchange;
    const error = errorOf(() => {
      for (const check of checks) check(exchange);
    });
    if (!error) return;
    error.message = `No ${wait.method} fitted within ${time}.${dropped}${tried.size > 1 ? ` This is the nearest of ${tried.size}.` : ""} ${error.message}`;
    throw error;
  }

  /** The request in the form of a response, so that the usual checks can read it. */
  private exchangeOf(request: HttpRequest, name: string): Exchange {
    const { url, headers, method } = request;
    const { contentHandlers, settings } = this.checker.scope.project;
    const body = decompress(request.body ?? Buffer.alloc(0), headers, settings.maxBodyBytes);
    const transfer = {
      request,
      response: { status: 200, statusText: "OK", url, headers, body },
      setCookies: [],
      milliseconds: 0,
    };
    const summary = `The listener "${name}" received a ${method}`;
    const context = { title: summary, summary, home: "", identity: new Identity(), chosenAt: 0 };
    return getOrAdd(this.exchanges, request, () => new Exchange(transfer, context, contentHandlers));
  }
}

/**
 * 0 if all the checks hold. An earlier check counts more than a later one, and then the differences do.
 * A changed value counts most, since it is the likeliest sign of another event.
 */
function distanceFrom(checks: Wait["checks"], exchange: Exchange): number {
  for (const [index, check] of checks.entries()) {
    const problems = failureIn(errorOf(() => check(exchange)))?.problems;
    const differences = problems?.flatMap(({ mismatch }) => mismatch?.differences ?? []);
    const weight = differences?.reduce((sum, { kind }) => sum + (kind === "changed" ? 3 : 1), 0);
    if (weight !== undefined) return (checks.length - index) * 1e6 + (weight || 1e5);
  }
  return 0;
}
