import { isObject } from "../../../json/value";
import type { DataNode } from "../../../openapi/reading/data-node";
import { type MarkedText, unmarked } from "../common/marked-text";

/** A request, with all that it inherits. */
export interface Item {
  index: number;
  name: string;
  request: DataNode;
  /** The collection, the folders from the outermost, and the item itself. */
  lineage: DataNode[];
  part: DataNode;
}

export type Entry = [name: MarkedText, value: MarkedText, part: DataNode];

export const textOf = (part: DataNode): MarkedText => unmarked(part.text ?? "");

export const isEnabled = (part: DataNode): boolean =>
  !part.get("disabled").value && part.get("enabled").value !== false;

/** The format lets one value stand for a list of one. */
export function listOf(part: DataNode): DataNode[] {
  return Array.isArray(part.value) ? part.items() : part.value ? [part] : [];
}

/** Headers, parameters or fields. */
export function entriesOf(list: DataNode): Entry[] {
  return list
    .items()
    .filter(isEnabled)
    .map((part) => [textOf(part.get("key")), textOf(part.get("value")), part]);
}

export function descriptionOf(part: DataNode): string | undefined {
  return part.get("description").text ?? part.get("description").get("content").text;
}

/** Postman's own API wraps a collection or an environment in an object. */
export const unwrapped = (file: DataNode, key: string): DataNode =>
  isObject(file.get(key).value) ? file.get(key) : file;

export const nameOf = (part: DataNode): string => part.get("name").text ?? part.get("info").get("name").text ?? "";

/** In the order in which Newman sends them. */
export function itemsIn(collection: DataNode): Item[] {
  const within = (lineage: DataNode[], part: DataNode): Omit<Item, "index">[] => {
    if (!isObject(part.value)) part.expected("a request or a folder");
    if (!part.has("request")) return listOf(part.get("item")).flatMap((child) => within([...lineage, part], child));
    return [{ name: nameOf(part), request: part.get("request"), lineage: [...lineage, part], part }];
  };
  return within([], collection).map((item, index) => ({ ...item, index }));
}

/** A setting of the request, or else of the nearest folder that has it. */
export function behaviourOf({ lineage }: Item, setting: string): DataNode | undefined {
  return lineage.map((part) => part.get("protocolProfileBehavior").get(setting)).findLast(({ exists }) => exists);
}

/** The outermost runs first. */
export function scriptsOf({ lineage }: Item, moment: "prerequest" | "test"): DataNode[] {
  return lineage
    .flatMap((part) => listOf(part.get("event")))
    .filter((event) => event.get("listen").text === moment && isEnabled(event))
    .map((event) => event.get("script"));
}
