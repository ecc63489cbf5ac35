import type { HttpRequest, HttpResponse } from "../../http/message";

/** A pattern that a string must hold, or a test of any value, perhaps with words for messages: "a product code". */
export type WildcardDefinition =
  RegExp | WildcardTest | { test: RegExp | WildcardTest; description?: string; example?: unknown };
type WildcardTest = (value: unknown) => boolean;

/** Lets templates check bodies of another media type. */
export interface ContentHandler {
  /** `mediaType` is in lower case, without parameters. */
  accepts(mediaType: string): boolean;
  /** Gives the data that templates see. It throws if the text is bad. */
  parse(text: string): unknown;
  /** Turns a request's data into text, when the feature sets this content type. */
  serialize?(value: unknown): string | Uint8Array;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a hook that only edits in place returns nothing.
type HookResult<Value> = Value | void | Promise<Value | void>;

export interface Plugin {
  name: string;
  /** False leaves the plugin out. */
  enabled?: boolean;
  wildcards?: Record<string, WildcardDefinition>;
  contentHandlers?: ContentHandler[];
  /** May change the request, or return another. */
  beforeRequest?(request: HttpRequest): HookResult<HttpRequest>;
  /** May change the response, or return another. */
  afterResponse?(response: HttpResponse, request: HttpRequest): HookResult<HttpResponse>;
}
