import { childOf, type Segment } from "../../json/path";
import { asText, describeValue } from "../../json/print";
import { isObject, isScalar, type Json } from "../../json/value";
import type { Position } from "../../text/position";
import { StepError } from "../../text/step-error";
import { clip, reveal } from "../../text/words";

export interface DataFile {
  name: string;
  text: string;
  positionOf(path: Segment[]): Position;
  /** The file that a part of this one names. */
  open(name: string): DataNode;
  /** The file that the user named, which may be this one. */
  main(): DataNode;
}

/** A value in a JSON or YAML file, which knows its place. A part that the file lacks has the place of its parent. */
export class DataNode {
  private children: Map<Segment, DataNode> | undefined;
  private knownPosition: Position | undefined;

  constructor(
    readonly value: Json | undefined,
    readonly file: DataFile,
    readonly parent?: DataNode,
    readonly key: Segment = "",
  ) {}

  /** One place always gives the same part, so parts can be the keys of a map. */
  get(key: Segment): DataNode {
    let child = this.children?.get(key);
    if (child) return child;
    child = new DataNode(childOf(this.value, key), this.file, this, key);
    if (child.exists) this.children = (this.children ?? new Map()).set(key, child);
    return child;
  }

  has(key: string): boolean {
    return childOf(this.value, key) !== undefined;
  }

  get exists(): boolean {
    return this.value !== undefined;
  }

  /** YAML reads `1.0` as a number even where text is meant. */
  get text(): string | undefined {
    return this.value === undefined || this.value === null || !isScalar(this.value) ? undefined : asText(this.value);
  }

  items(): DataNode[] {
    const list = this.value ?? [];
    return Array.isArray(list) ? list.map((_, index) => this.get(index)) : this.expected("a list");
  }

  entries(): [string, DataNode][] {
    const map = this.value ?? {};
    return isObject(map) ? Object.keys(map).map((key) => [key, this.get(key)]) : this.expected("names and values");
  }

  get path(): Segment[] {
    return this.parent ? [...this.parent.path, ...(this.exists ? [this.key] : [])] : [];
  }

  get position(): Position {
    this.knownPosition ??= this.file.positionOf(this.path);
    return this.knownPosition;
  }

  get location(): string {
    const { line, column } = this.position;
    return `${this.file.name}:${line}:${column}`;
  }

  expected(what: string): never {
    this.fail(
      this.value === undefined ? `${this.key} is missing` : `expected ${what}, but found ${describeValue(this.value)}`,
    );
  }

  fail(problem: string): never {
    throw new StepError(`${this.location}: ${reveal(clip(problem, 500))}`);
  }
}
