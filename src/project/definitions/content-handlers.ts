import { EVENT_STREAM, isNdjsonType, parseEvents } from "../../http/events";
import { isJsonType } from "../../http/message";
import { JsonError } from "../../json/error";
import { fromJs } from "../../json/from-js";
import { readJson } from "../../json/parse";
import type { Json } from "../../json/value";
import type { ContentHandler, Plugin } from "../settings/plugin";

export const FORM_TYPE = "application/x-www-form-urlencoded";

function parseLines(text: string, maxDepth: number): Json[] {
  return text.split("\n").flatMap((line, index) => {
    if (line.trim() === "") return [];
    try {
      return [readJson(line, maxDepth)];
    } catch (error) {
      // Read again behind blank lines, so that the error names the true line.
      if (error instanceof JsonError) readJson("\n".repeat(index) + line, maxDepth);
      throw error;
    }
  });
}

const formHandler: ContentHandler = {
  accepts: (mediaType) => mediaType === FORM_TYPE,
  parse(text) {
    const form = new URLSearchParams(text);
    const readValue = (name: string): string | string[] | null =>
      form.getAll(name).length > 1 ? form.getAll(name) : form.get(name);
    return Object.fromEntries(Array.from(form.keys(), (name) => [name, readValue(name)]));
  },
};

/** Reads bodies as data, by their media type. A plugin's handler comes before ours. */
export class ContentHandlers {
  private readonly json: ContentHandler;
  private readonly all: ContentHandler[];

  constructor(
    plugins: Plugin[],
    private readonly maxDepth: number,
  ) {
    this.json = { accepts: isJsonType, parse: (text) => readJson(text, maxDepth) };
    this.all = [
      ...plugins.flatMap((plugin) => plugin.contentHandlers ?? []),
      this.json,
      { accepts: isNdjsonType, parse: (text) => parseLines(text, maxDepth) },
      { accepts: (mediaType) => mediaType === EVENT_STREAM, parse: (text) => parseEvents(text, maxDepth) },
      formHandler,
    ];
  }

  find(mediaType: string | undefined): ContentHandler | undefined {
    return mediaType === undefined ? undefined : this.all.find((handler) => handler.accepts(mediaType));
  }

  /** A media type that has no handler is read as JSON. */
  parse(mediaType: string | undefined, text: string): Json {
    const handler = this.find(mediaType) ?? this.json;
    return handler === this.json ? readJson(text, this.maxDepth) : fromJs(handler.parse(text));
  }
}
