import type { Check } from "../contract/action";
import { toHeaderMap } from "../http/message";
import type { ContractResponse, RequestOptions, SetUp } from "../project/definitions/set-up";
import { viewOf } from "../runtime/requests/set-ups";
import { present } from "../runtime/scenario/present";
import { runAction } from "../runtime/scenario/run-action";
import type { Scenario } from "../runtime/scenario/scenario";
import { StepError } from "../text/step-error";
import { afterSteps, scenarioOf } from "./state";

/** A scenario's state and actions, for a project's own steps. */
export interface Contract<Body = unknown> extends SetUp {
  /** Sends the scenario's next request, as `I GET "URL"` does. The URL is used as it is, without variables. */
  request<Body = unknown>(method: string, url: string, options?: RequestOptions): Promise<ContractResponse<Body>>;
  /** The latest response. For a body with a type, call `contract<User>(this)`. */
  readonly response: ContractResponse<Body>;
  /** Sets a request header for the rest of the scenario. */
  setHeader(name: string, value: string): void;
  /** Does what `the response status should be` does. */
  checkStatus(expected: number | string): Promise<void>;
  /** Does what `the response should match:` does. `at` is a JSONPath, and `partial` opens every object. */
  checkBody(template: string, options?: { at?: string; partial?: boolean }): Promise<void>;
}

/** The running scenario. Call it as `contract(this)` in a step or a hook that is a `function`, not an arrow. */
export function contract<Body = unknown>(world: object): Contract<Body> {
  if (typeof world !== "object" || world === null) {
    throw new StepError(
      "contract needs Cucumber's World. Call contract(this) in a step that is a function, not an arrow.",
    );
  }
  const scenario = scenarioOf(world);
  const ended = afterSteps.get(scenario);
  const current = (): Scenario => ended?.hooks ?? scenario;
  const presenting = async <Result>(action: () => Result | Promise<Result>): Promise<Result> => {
    try {
      return await action();
    } catch (error) {
      const presented = present(scenario, error);
      if (scenario.expects(error)) scenario.expectedFailure = presented.message;
      throw presented;
    }
  };
  const check = (action: Check): Promise<void> => presenting(async () => void (await runAction(current(), action)));
  return {
    ...scenario.setUps.setUp(),
    request: (method, url, options = {}) =>
      presenting(async () => {
        // An After hook has no part in what the steps left unchecked or unsent.
        if (ended) ended.hooks ??= scenario.nested({ keepsIdentity: true });
        const { http, setUps } = current();
        await http.send(await setUps.specOf(http.next, method, url, options));
        return viewOf(http.response());
      }),
    get response() {
      // What a project's own code looks at cannot be known.
      const { http } = current();
      http.response().areErrorsRead = true;
      return viewOf<Body>(http.response());
    },
    setHeader: (name, value) => current().http.setHeaders(toHeaderMap([[name, value]])),
    checkStatus: (expected) => check({ kind: "expectStatus", status: { text: String(expected) } }),
    checkBody: (text, { at, partial } = {}) =>
      check({
        kind: "expectBody",
        template: { text },
        at: at === undefined ? at : { text: at },
        partial,
        isInline: true,
      }),
  };
}
