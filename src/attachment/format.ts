import type { StepText } from "../contract/contract";
import type { TableRow } from "../template/diff/table";
import type { Phrase } from "../template/print/describe";

/**
 * What one scenario attaches to Cucumber's messages, for the contract book. Users keep these in message
 * files, so a field's meaning never changes within a version. Secrets are already masked.
 */
export interface ScenarioRecord {
  version: typeof RECORD_VERSION;
  /** The API's address. */
  api?: string;
  /** The scenario's name, and the message of its failure. Each is present when Cucumber's own copy holds a secret. */
  name?: string;
  failure?: string;
  trouble?: FailureDetails;
  steps: StepRecord[];
  /** The shapes that its steps name, and those that they name in turn. The farthest may be in another record of the run. */
  shapes: ShapeRecord[];
  /** For each option of the `openapi` setting, how many responses passed only through it. */
  waived?: Record<string, number>;
}

export const RECORD_VERSION = 1;
/** The type of Cucumber's exception for an empty template. */
export const NOT_RECORDED_TYPE = "NotRecordedError";
export const RECORD_MEDIA_TYPE = "application/vnd.cucumber-contracts+json";

/** What is known of a scenario's first failure, by which it is grouped with others. */
export interface FailureDetails {
  /** The message with its stack. Present when Cucumber's own copy holds a secret. */
  trace?: string;
  /** How the message names the scenario's last request, if that is what failed. */
  request?: string;
  /** The endpoint of that request, if a defined step sent it. */
  endpoint?: string;
  /** The status of its response, if that is what was wrong. */
  status?: number;
  /** The message of what the app in the same process threw while it answered. */
  thrown?: string;
  differences?: DifferenceRecord[];
  /** What the message says besides those differences. */
  rest?: string;
  /** `update --loosen` would mend the differences. */
  canLoosen?: boolean;
}

export interface DifferenceRecord {
  /** As the message lists it. A rename has two. */
  lines: TableRow[];
  /** The same in plain words. */
  sentence: string;
  /** Where the template has it. */
  file?: string;
  line?: number;
  /** `update` can rewrite that template. */
  isRevisable?: boolean;
  /** Differences that share any of these have one cause. They are only ever compared. */
  keys: string[];
}

export interface StepRecord {
  /** Among the scenario's steps, those of the background included. */
  index: number;
  /** Present when the step as written holds a secret. */
  masked?: StepText;
  /** Such as `GET /comments/{id}`. */
  endpoint?: string;
  /** The endpoint's host, unless that is the one of the settings. */
  host?: string;
  exchange?: ExchangeRecord;
  /** The request that a webhook listener received. */
  received?: ExchangeRecord["request"];
  /** The name of the defined scenario that the step runs. */
  definition?: string;
  /** The step's template. It has no values if the step did not run. */
  rows?: Row[];
}

export interface MessageRecord {
  headers: [string, string][];
  /** Left out when there is none, and null when it is not text. */
  body?: string | null;
  /** The body's full size in bytes, when `body` is not all of it. */
  size?: number;
}

export interface ExchangeRecord {
  request: MessageRecord & { method: string; url: string };
  response: MessageRecord & { status: number; statusText: string };
  milliseconds: number;
}

export interface ShapeRecord {
  name: string;
  rows: Row[];
}

/** One line of a table of fields. The first row stands for the whole value. */
export interface Row {
  name: string;
  /** Set when `name` is a label, such as "item 2", and not a key. */
  label?: true;
  depth: number;
  /** Left out for a field that is always there. An extra field is "unlisted". */
  presence?: "sometimes" | "never" | "unlisted";
  holds: Phrase;
  /** The shape whose spread brought this field. */
  from?: string;
  /** What that shape allows, if the template gives the field a value of its own. */
  inShape?: Phrase;
  /** The template's comment. */
  note?: string;
  /** The real value, shortened. */
  value?: string;
  faults?: Fault[];
}

export interface Fault {
  kind: "missing" | "extra" | "changed";
  sentence: string;
}
