import type { Segment } from "../../json/path";
import { childOf } from "../../json/path";
import type { Json } from "../../json/value";
import type { Node } from "../bind/tree";

/** Where in an example a value is wanted. */
export interface Place {
  /** The field that it is for, and the one that holds that. */
  name: string;
  holder: string;
  /** Another number gives another value. */
  variant: number;
  /** The same for the branch of a OneOf. */
  choice: number;
  /** Fields vary apart from each other, since varying them in step has failed. */
  shuffled: boolean;
  /** Its parts are kept where they are accepted. */
  like?: Json;
  /** No optional fields, and the fewest items. */
  minimal: boolean;
  /** The shapes that it is inside, outermost first. */
  shapes: string[];
  depth: number;
}

export interface Search {
  /** A value that all the nodes accept. */
  find(nodes: Node[], place: Place): Json | undefined;
  /** What each Save has taken so far. */
  saved: Map<string, Json>;
  hasSame: boolean;
  shift(name: string): number;
}

/** A number that follows from a text, and looks unrelated to it. */
export function hashOf(text: string): number {
  let hash = 0x811c9dc5;
  for (let at = 0; at < text.length; at++) hash = Math.imul(hash ^ text.charCodeAt(at), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  return (hash ^ (hash >>> 13)) >>> 0;
}

/** The place of a field or an item. `step` moves it to another variant. */
export function below(place: Place, segment: Segment, step = 0): Place {
  const shift = step + (place.shuffled ? hashOf(`${place.variant} ${segment}`) % 97 : 0);
  return {
    shuffled: place.shuffled,
    minimal: place.minimal,
    shapes: place.shapes,
    name: typeof segment === "string" ? segment : place.name,
    holder: typeof segment === "string" ? place.name : place.holder,
    variant: place.variant + shift,
    choice: place.choice + shift,
    like: childOf(place.like, segment),
    depth: place.depth + 1,
  };
}

export function pick<Item>(items: readonly Item[], turn: number): Item {
  return items[turn % items.length] as Item;
}

export function rotated<Item>(items: readonly Item[], turn: number): Item[] {
  return items.map((_, index) => pick(items, turn + index));
}
