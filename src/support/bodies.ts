import { readFileSync } from "node:fs";
import { basename } from "node:path";
import { isJsonType } from "../http/message";
import type { Upload } from "../http/multipart";
import { fromJs } from "../json/from-js";
import type { Json } from "../json/value";
import type { Source } from "../template/source";
import type { DocString } from "./feature-step";
import { locateFile, readSource } from "./files";
import type { Scenario } from "./scenario";

/** `type` is used unless the feature sets a content type. */
export type Body = { type: string } & ({ data: Json } | { bytes: Buffer });

const JSON_TYPE = "application/json";
const TEXT_TYPE = "text/plain; charset=utf-8";
const JSON_MARKS = ["", "json", "json5", "jsonc", "js", "javascript"];

function typeOfName(name: string): string | undefined {
  return (require("mime-types") as typeof import("mime-types")).lookup(name) || undefined;
}

/** The content type that a doc string's mark stands for. */
export function typeOfDocString({ mediaType = "" }: DocString): string {
  const mark = mediaType.trim();
  if (JSON_MARKS.includes(mark.toLowerCase())) return JSON_TYPE;
  if (mark.includes("/")) return mark;
  const type = typeOfName(mark) ?? "text/plain";
  return type.startsWith("text/") ? `${type}; charset=utf-8` : type;
}

export function dataBody(data: Json): Body {
  return { data, type: JSON_TYPE };
}

export function textBody(text: string, type = TEXT_TYPE): Body {
  return { bytes: Buffer.from(text), type };
}

export function docStringBody(scenario: Scenario, docString: DocString): Body {
  const type = typeOfDocString(docString);
  return isJsonType(type)
    ? { data: scenario.value(docString, "a request body"), type }
    : textBody(scenario.text(docString), type);
}

export function fileBody(scenario: Scenario, name: Source): Body {
  const file = locateFile(scenario.text(name), scenario.step.file);
  if (/\.json5?$/i.test(file)) return dataBody(scenario.value(readSource(file), "a request body"));
  return bytesOf(file);
}

export function upload(scenario: Scenario, name: Source, field: Source, type?: Source): Upload {
  const file = locateFile(scenario.text(name), scenario.step.file);
  return {
    ...bytesOf(file),
    ...(type && { type: scenario.text(type) }),
    field: scenario.text(field),
    fileName: basename(file),
  };
}

/** A body from a user's own code. */
export function bodyOfValue(value: unknown): Body {
  if (typeof value === "string") return textBody(value);
  return value instanceof Uint8Array
    ? { bytes: Buffer.from(value), type: "application/octet-stream" }
    : dataBody(fromJs(value));
}

function bytesOf(file: string): { bytes: Buffer; type: string } {
  return { bytes: readFileSync(file), type: typeOfName(file) ?? "application/octet-stream" };
}
