import type { EventSourceMessage } from "eventsource-parser";
import { JsonError } from "../json/error";
import { readJson } from "../json/parse";
import type { Json } from "../json/value";
import { count } from "../text/words";
import { type HeaderMap, mediaTypeOf } from "./message";

export const EVENT_STREAM = "text/event-stream";

export function isNdjsonType(mediaType: string): boolean {
  return /^application\/(?:x-)?(?:ndjson|jsonl|jsonlines)$/.test(mediaType);
}

export function isStream(headers: HeaderMap): boolean {
  const type = mediaTypeOf(headers)?.essence ?? "";
  return type === EVENT_STREAM || isNdjsonType(type);
}

/** As in a browser, an event that no blank line ends is not one. */
export function parseEvents(text: string, maxDepth: number): Json[] {
  const events: Json[] = [];
  const feed = eventReader(({ event = "message", id, data }) => {
    events.push({ event, ...(id !== undefined && { id }), data: jsonOrText(data, maxDepth) });
  });
  feed(text);
  return events;
}

/** Finds where the first events of a stream end, or its first lines if it is NDJSON. */
export class EventCounter {
  private seen = 0;
  private readonly feed: (text: string) => void;

  constructor(
    headers: HeaderMap,
    private readonly wanted: number,
  ) {
    const reader = mediaTypeOf(headers)?.essence === EVENT_STREAM ? eventReader : lineReader;
    this.feed = reader(() => this.seen++);
  }

  get hasEnough(): boolean {
    return this.seen >= this.wanted;
  }

  get shortfall(): string {
    return `only ${this.seen} of ${count(this.wanted, "event")} came`;
  }

  /** The part of the next chunk that is wanted. */
  take(chunk: Buffer): Buffer {
    for (const { 0: line, index } of chunk.toString("latin1").matchAll(/[^\r\n]*(?:\r\n?|\n|$)/g)) {
      if (this.hasEnough) return chunk.subarray(0, index);
      if (line) this.feed(line);
    }
    return chunk;
  }
}

function eventReader(onEvent: (event: EventSourceMessage) => void): (text: string) => void {
  const parser = (require("eventsource-parser") as typeof import("eventsource-parser")).createParser({ onEvent });
  let isAfterReturn = false;
  // The parser would hold back a last CR until it saw what follows, which may be nothing.
  return (text) => {
    parser.feed((isAfterReturn ? text.replace(/^\n/, "") : text).replace(/\r\n?/g, "\n"));
    isAfterReturn = text.endsWith("\r");
  };
}

/** It must be fed no more than a line at a time. */
function lineReader(onLine: () => void): (text: string) => void {
  let hasContent = false;
  return (text) => {
    hasContent ||= /\S/.test(text);
    if (!hasContent || !text.endsWith("\n")) return;
    hasContent = false;
    onLine();
  };
}

function jsonOrText(data: string, maxDepth: number): Json {
  try {
    return readJson(data, maxDepth);
  } catch (error) {
    if (error instanceof JsonError) return data;
    throw error;
  }
}
