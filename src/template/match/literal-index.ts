import { type Segment, valueAt } from "../../json/path";
import { fingerprint, isScalar, type Json } from "../../json/value";
import { type Node, unwrap } from "../bind/tree";

/** An exact value that a template demands at a fixed path. Only values that have it can match. */
export interface PlacedLiteral {
  path: Segment[];
  print: string;
}

const MOST_NODES_SEARCHED = 100;

export function literalsOf(root: Node): PlacedLiteral[] {
  const literals: PlacedLiteral[] = [];
  const queue = [{ node: unwrap(root), path: [] as Segment[] }];
  for (const { node, path } of queue) {
    const enter = (child: Node, segment: Segment): void => {
      if (queue.length < MOST_NODES_SEARCHED) queue.push({ node: unwrap(child), path: [...path, segment] });
    };
    if (node.kind === "literal") literals.push({ path, print: fingerprint(node.value) });
    else if (node.kind === "array") node.items.slice(0, node.gaps[0]).forEach(enter);
    else if (node.kind === "object") {
      for (const field of node.fields) if (field.presence === "required") enter(field.node, field.key);
    }
  }
  return literals;
}

/** Finds the values that have given literals without trying each one. */
export class LiteralIndex {
  private readonly byPaths = new Map<string, Map<string, number[]>>();

  constructor(
    private readonly values: Json[],
    private readonly among: number[],
  ) {}

  /** Equal literals give the very same array. */
  withAll(literals: PlacedLiteral[]): number[] {
    const paths = literals.map((literal) => literal.path);
    const name = JSON.stringify(paths);
    const index = this.byPaths.get(name) ?? this.build(paths);
    this.byPaths.set(name, index);
    return index.get(literals.map((literal) => literal.print).join()) ?? [];
  }

  private build(paths: Segment[][]): Map<string, number[]> {
    const index = new Map<string, number[]>();
    for (const position of this.among) {
      const found = paths.map((path) => valueAt(this.values[position], path));
      const key = found.map((value) => (value !== undefined && isScalar(value) ? fingerprint(value) : "?")).join();
      const bucket = index.get(key);
      if (bucket) bucket.push(position);
      else index.set(key, [position]);
    }
    return index;
  }
}
