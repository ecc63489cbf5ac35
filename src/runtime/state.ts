import type { WebhookListener } from "../http/webhook-listener";
import type { Json } from "../json/value";
import type { Waiver } from "../openapi/conformance";
import { Secrets } from "../secrets/secrets";
import type { Identity } from "./identity";

export type Stop = () => Promise<unknown>;

/** What a scenario shares with the defined steps and the sessions that it uses. */
export class ScenarioState {
  readonly secrets: Secrets;
  /** Clean-up requests and the stops of fixtures and listeners. The last comes first. */
  readonly stops: Stop[] = [];
  readonly fixtures = new Set<string>();
  readonly listeners = new Map<string, WebhookListener>();
  /** Each session as it was just after signing in. */
  readonly sessions = new Map<string, Promise<Identity>>();
  /** The `${unique}` of each defined step that has ended. */
  readonly uniques: string[] = [];
  /** One for each response that passed only through an option of the `openapi` setting. */
  readonly waivers: Waiver[] = [];
  /** The value of the header by which our mock tells one scenario's requests from another's. */
  mockRun: string | string[] | undefined;

  /** For a scenario that is played in memory: the value of a variable that only a real run would have. */
  placeholderFor?: (variable: string) => Json | undefined;

  constructor(redact: string[]) {
    this.secrets = new Secrets(redact);
  }
}

/** Stops the last first. It gives the errors, since one that fails must not keep the others from stopping. */
export async function stopAll(stops: Stop[]): Promise<unknown[]> {
  const errors: unknown[] = [];
  for (let stop = stops.pop(); stop; stop = stops.pop()) await stop().catch((error) => errors.push(error));
  return errors;
}
