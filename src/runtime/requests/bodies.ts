import { basename } from "node:path";
import type { Preparation, WrittenBody } from "../../contract/action";
import { JSON_TYPE, TEXT_TYPE, typeOfName } from "../../contract/body-types";
import type { HeaderMap } from "../../http/message";
import { isJsonType, mediaTypeOf } from "../../http/message";
import { fromJs } from "../../json/from-js";
import type { Json } from "../../json/value";
import { FORM_TYPE } from "../../project/definitions/content-handlers";
import { isTemplateFile } from "../../project/files";
import { toMilliseconds } from "../../project/settings/deadline";
import { interpolate } from "../../template/bind/variables";
import type { Source } from "../../template/syntax/source";
import { StepError } from "../../text/step-error";
import type { Body, RequestBuilder } from "../exchanges/request-builder";
import { dataValue } from "../values/cells";
import type { Scope } from "../values/scope";

const DEFAULT_POLL_INTERVAL = 250;

function dataBody(data: Json): Body {
  return { data, type: JSON_TYPE };
}

function textBody(text: string, type = TEXT_TYPE): Body {
  return { text, type };
}

/** `headers` are those that were written with it. */
function bodyOf(scope: Scope, next: RequestBuilder, body: WrittenBody, headers: HeaderMap): Body {
  const { source } = body;
  const data = (template: Source): Json => scope.value(template, "a request body");
  switch (body.form) {
    case "data":
      return { data: data(source), type: body.type };
    case "text":
    case "raw":
      return textBody(body.form === "raw" ? source.text : scope.text(source), body.type);
    case "file": {
      const file = scope.project.locateFile(scope.text(source), source.file ?? "");
      return isTemplateFile(file) ? dataBody(data(scope.project.files.read(file))) : bytesOf(scope, file);
    }
    case "graphql": {
      // GraphQL's strings have JSON's escapes.
      const query = interpolate(source, scope.variables, (text) => JSON.stringify(text).slice(1, -1));
      const variables = next.graphqlVariables;
      next.graphqlVariables = undefined;
      return dataBody(variables === undefined ? { query } : { query, variables });
    }
    case "wire": {
      const type = mediaTypeOf(headers)?.essence ?? "";
      // Variables in JSON go in as values, so that a quote in one cannot break the body.
      if (isJsonType(type) && source.text.includes("${")) return dataBody(data(source));
      return textBody(interpolate(source, scope.variables, type === FORM_TYPE ? encodeURIComponent : undefined));
    }
  }
}

export function prepareRequest(
  scope: Scope,
  next: RequestBuilder,
  action: Preparation,
  headers: HeaderMap = {},
): unknown {
  switch (action.kind) {
    case "addQuery":
      return next.query.push(...scope.pairs(action.pairs));
    case "addForm":
      return next.parts.push(
        ...scope.pairs(action.pairs).map(([field, value]) => ({ field, bytes: Buffer.from(value) })),
      );
    case "addBody":
      return next.setBody(bodyOf(scope, next, action.body, headers));
    case "addGraphqlVariables":
      next.graphqlVariables = dataValue(scope, action.data);
      return;
    case "addPart":
      return next.addPart(scope.text(action.name), bodyOf(scope, next, action.body, {}));
    case "addPolling": {
      const interval = action.every === undefined ? DEFAULT_POLL_INTERVAL : toMilliseconds(action.every);
      return Object.assign(next, { polling: { duration: toMilliseconds(action.seconds), interval } });
    }
    case "addPause":
      return Object.assign(next, { pause: next.pause + toMilliseconds(action.seconds) });
    case "addEventLimit":
      if (action.count < 1) throw new StepError("The number of events must be above 0.");
      return Object.assign(next, { events: action.count });
    case "addUpload": {
      const file = scope.project.locateFile(scope.text(action.file), action.file.file ?? "");
      const type = action.type && { type: scope.text(action.type) };
      return next.parts.push({
        ...bytesOf(scope, file),
        ...type,
        field: scope.text(action.field),
        fileName: basename(file),
      });
    }
    default:
      return action satisfies never;
  }
}

/** A body from a user's own code. */
export function bodyOfValue(value: unknown): Body {
  if (typeof value === "string") return textBody(value);
  return value instanceof Uint8Array
    ? { bytes: Buffer.from(value), type: "application/octet-stream" }
    : dataBody(fromJs(value));
}

function bytesOf({ project }: Scope, file: string): { bytes: Buffer; type: string } {
  return { bytes: project.files.bytes(file), type: typeOfName(file) ?? "application/octet-stream" };
}
