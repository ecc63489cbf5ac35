import type { Json } from "../../json/value";

export interface RequestOptions {
  headers?: Record<string, string | string[]>;
  /** A string or bytes are sent as they are, and anything else as JSON. */
  body?: unknown;
  /** The name of the session to send it with. */
  session?: string;
}

export interface ContractResponse<Body = unknown> {
  status: number;
  url: string;
  /** Names are in lower case. `set-cookie` is an array. */
  headers: Record<string, string | string[]>;
  /** The data, or the text if it is not data. */
  body: Body;
  /** The body as text. Reading it throws if the body is not valid in its charset. */
  readonly text: string;
  /** The body after decompression. */
  readonly bytes: Buffer;
}

/** What a session, a factory or a fixture can do. */
export interface SetUp {
  /**
   * Sends a request on the side: the feature's steps do not see its response, and a 4xx or 5xx throws.
   * The URL is used as it is, without variables.
   */
  request<Body = unknown>(method: string, url: string, options?: RequestOptions): Promise<ContractResponse<Body>>;
  /** Sends a request when the scenario ends, as the step `afterwards I DELETE "URL"` does. */
  afterwards(method: string, url: string, options?: RequestOptions): void;
  /** The value of a variable, or undefined. */
  get(name: string): Json | undefined;
  set(name: string, value: unknown): void;
  /** Like `set`, and the value is masked wherever it would be shown. */
  setSecret(name: string, value: unknown): void;
}
