import { EVENT_STREAM, isNdjsonType, parseEvents } from "../../http/events";
import { isJsonType } from "../../http/message";
import { JsonError } from "../../json/error";
import { fromJs } from "../../json/from-js";
import { readJson } from "../../json/parse";
import type { Json } from "../../json/value";
import type { ContentHandler } from "../settings/plugin";
import { perSettings, settings } from "../settings/settings";
import { plugins } from "./plugins";

export const FORM_TYPE = "application/x-www-form-urlencoded";

const readBody = (text: string): Json => readJson(text, settings().maxDepth);

export const jsonHandler: ContentHandler = { accepts: isJsonType, parse: readBody };

const ndjsonHandler: ContentHandler = {
  accepts: isNdjsonType,
  parse: (text) =>
    text.split("\n").flatMap((line, index) => {
      if (line.trim() === "") return [];
      try {
        return [readBody(line)];
      } catch (error) {
        // Read again behind blank lines, so that the error names the true line.
        if (error instanceof JsonError) readBody("\n".repeat(index) + line);
        throw error;
      }
    }),
};

const formHandler: ContentHandler = {
  accepts: (mediaType) => mediaType === FORM_TYPE,
  parse(text) {
    const form = new URLSearchParams(text);
    const readValue = (name: string): string | string[] | null =>
      form.getAll(name).length > 1 ? form.getAll(name) : form.get(name);
    return Object.fromEntries(Array.from(form.keys(), (name) => [name, readValue(name)]));
  },
};

const eventHandler: ContentHandler = {
  accepts: (mediaType) => mediaType === EVENT_STREAM,
  parse: (text) => parseEvents(text, settings().maxDepth),
};

const handlers = perSettings(() => [
  ...plugins().flatMap((plugin) => plugin.contentHandlers ?? []),
  jsonHandler,
  ndjsonHandler,
  eventHandler,
  formHandler,
]);

export function handlerFor(mediaType: string | undefined): ContentHandler | undefined {
  return mediaType === undefined ? undefined : handlers().find((handler) => handler.accepts(mediaType));
}

export function parseWith(handler: ContentHandler, text: string): Json {
  return handler === jsonHandler ? readBody(text) : fromJs(handler.parse(text));
}
