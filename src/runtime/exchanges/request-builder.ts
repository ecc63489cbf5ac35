import { UNSENT } from "../../contract/lint/order";
import { encodeText } from "../../http/charset";
import { type HeaderMap, headerValue, mediaTypeOf } from "../../http/message";
import { encodeParts, type Part } from "../../http/multipart";
import { stringify } from "../../json/print";
import { type Json, toPlain } from "../../json/value";
import { FORM_TYPE } from "../../project/definitions/content-handlers";
import type { Project } from "../../project/project";
import { StepError } from "../../text/step-error";
import type { Polling } from "./poll";

/** `type` is used unless the feature sets a content type. */
export type Body = { type: string } & ({ data: Json } | { text: string } | { bytes: Buffer });

/** What has been said about the next request only. */
export class RequestBuilder {
  readonly query: [string, string][] = [];
  /** Fields, files and typed parts, in the order in which they were written. */
  readonly parts: Part[] = [];
  graphqlVariables: Json | undefined;
  polling: Polling | undefined;
  /** In milliseconds. */
  pause = 0;
  events: number | undefined;
  private body: Body | undefined;

  constructor(private readonly project: Project) {}

  get form(): [string, string][] {
    return this.parts.filter(({ type }) => type === undefined).map(({ field, bytes }) => [field, bytes.toString()]);
  }

  get isEmpty(): boolean {
    const { query, parts, graphqlVariables, body } = this;
    return query.length + parts.length === 0 && graphqlVariables === undefined && !body;
  }

  /** A part that was written after its request, and so never sent, must not let the scenario pass. */
  refuseUnsent(): void {
    if (!this.isEmpty || this.polling || this.pause || this.events) throw new StepError(UNSENT);
  }

  addPart(field: string, body: Body): void {
    this.parts.push({ field, type: body.type, bytes: this.bytesOf(body, { "content-type": body.type }) });
  }

  setBody(body: Body): void {
    if (this.body) throw twoBodies();
    this.body = body;
  }

  /** The bytes to send, and the content type that goes with them and with the headers that the feature set. */
  encode(headers: HeaderMap): { bytes: Buffer; type: string } | undefined {
    const { body, parts, form } = this;
    const userType = headerValue(headers, "content-type");
    if (this.graphqlVariables !== undefined)
      throw new StepError("GraphQL variables were given, but this is not a GraphQL request.");
    if (parts.length === 0) return body && { bytes: this.bytesOf(body, headers), type: userType ?? body.type };
    if (body) throw twoBodies();
    const isMultipart = mediaTypeOf(headers)?.type === "multipart";
    if (parts.length > form.length && userType !== undefined && !isMultipart) {
      throw new StepError(
        `A file is attached, but the Content-Type is set to ${userType}. Set it to multipart/form-data.`,
      );
    }
    if (parts.length > form.length || isMultipart) return encodeParts(parts, userType);
    return { bytes: Buffer.from(new URLSearchParams(form).toString()), type: userType ?? FORM_TYPE };
  }

  private bytesOf(body: Body, headers: HeaderMap): Buffer {
    if ("bytes" in body) return body.bytes;
    if ("text" in body)
      return encodeText(body.text, mediaTypeOf({ "content-type": body.type, ...headers })?.params.get("charset"));
    const handler = this.project.contentHandlers.find(mediaTypeOf(headers)?.essence);
    return Buffer.from(handler?.serialize ? handler.serialize(toPlain(body.data)) : stringify(body.data));
  }
}

function twoBodies(): StepError {
  return new StepError(
    "This request is given two bodies. Keep one: a doc string, a file, or form fields and attachments.",
  );
}
