import { STATUS_CODES } from "node:http";
import { decodeText } from "../../http/charset";
import type { Transfer } from "../../http/client";
import { type HttpRequest, type HttpResponse, headerLines, headerValue, mediaTypeOf } from "../../http/message";
import { childOf } from "../../json/path";
import type { Json, JsonObject } from "../../json/value";
import type { ContentHandlers } from "../../project/definitions/content-handlers";
import { StepError } from "../../text/step-error";
import { messageOf } from "../../text/words";
import type { Identity } from "../identity";

export interface RequestContext {
  /** The request's method and address, as messages name it. */
  title: string;
  /** The origin that was given credentials. */
  home: string;
  identity: Identity;
  /** When the identity was chosen, among the headers that the scenario has withheld. */
  chosenAt: number;
  isGraphql?: boolean;
  /** `GET /comments/{id}`. */
  endpoint?: string;
  /** In place of "GET /x answered 200 OK", for a request that a webhook listener received. */
  summary?: string;
}

/** A request and its response. The body is decoded and parsed on first use. */
export class Exchange {
  readonly request: HttpRequest;
  readonly response: HttpResponse;
  readonly mediaType: string | undefined;
  statusCheck: "none" | "held" | "failed" = "none";
  areErrorsRead = false;
  private readonly charset: string | null | undefined;
  private decoded: string | undefined;
  private parsed: { value: Json } | undefined;

  constructor(
    readonly transfer: Transfer,
    readonly context: RequestContext,
    private readonly handlers: ContentHandlers,
    /** What the `app` threw while it served this request. */
    readonly appError?: Error,
  ) {
    ({ request: this.request, response: this.response } = transfer);
    const type = mediaTypeOf(this.response.headers);
    this.mediaType = type?.essence;
    this.charset = type?.params.get("charset");
  }

  get statusLine(): string {
    const { status, statusText } = this.response;
    return `${status} ${statusText || STATUS_CODES[status] || ""}`.trim();
  }

  /** "GET /comments/7 answered 200 OK", with which every failed check begins. */
  get summary(): string {
    return this.context.summary ?? `${this.context.title} answered ${this.statusLine}`;
  }

  /** Throws if the body is not valid in its charset. */
  text(): string {
    this.decoded ??= decodeText(this.response.body, this.charset, this.mediaType);
    return this.decoded;
  }

  readableText(): string {
    try {
      return this.text();
    } catch (error) {
      throw new StepError(`${this.summary}, but ${messageOf(error)}`);
    }
  }

  /** Throws if the body cannot be read as data. */
  data(): Json {
    this.parsed ??= { value: this.parse(this.text()) };
    return this.parsed.value;
  }

  parse(text: string): Json {
    return this.handlers.parse(this.mediaType, text);
  }

  /** Whether its media type is one that is read as data. */
  get isDataType(): boolean {
    return this.handlers.find(this.mediaType) !== undefined;
  }

  textIfAny(): string | undefined {
    return attempt(() => this.text());
  }

  dataIfAny(): Json | undefined {
    return attempt(() => this.data());
  }

  /** GraphQL tells of failure in a body that has a good status. */
  unreadErrors(): Json | undefined {
    if (!this.context.isGraphql || this.areErrorsRead || this.response.status >= 400) return undefined;
    const errors = childOf(this.dataIfAny(), "errors") ?? [];
    return Array.isArray(errors) && errors.length === 0 ? undefined : errors;
  }

  /** What `${response}` stands for. */
  asVariable(): JsonObject {
    const { status, url, headers } = this.response;
    const readValue = (name: string): Json =>
      name === "set-cookie" ? headerLines(headers, name) : (headerValue(headers, name) ?? "");
    const body = (): Json => {
      const data = this.dataIfAny();
      if (data !== undefined) return data;
      // Null stands for a body that is not meant as text, such as a picture, and never for one that is damaged.
      return this.charset || /^text\/|json$/.test(this.mediaType ?? "")
        ? this.readableText()
        : (this.textIfAny() ?? null);
    };
    return {
      status,
      url,
      headers: Object.fromEntries(Object.keys(headers).map((name) => [name, readValue(name)])),
      get body() {
        return body();
      },
    };
  }
}

function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
