import { getOrAdd } from "../../text/group-by";
import { ANY } from "./stub";

interface Branch<Value> {
  next: Map<string, Branch<Value>>;
  value?: Value;
}

/** Values by the pattern of a path. Finding them takes a time that does not grow with their number. */
export class RouteTree<Value> {
  private readonly root: Branch<Value> = { next: new Map() };

  /** The value for a pattern. It is made at the pattern's first use. */
  at(pattern: string[], make: () => Value): Value {
    const branch = pattern.reduce(
      (parent, segment) => getOrAdd(parent.next, segment, (): Branch<Value> => ({ next: new Map() })),
      this.root,
    );
    branch.value ??= make();
    return branch.value;
  }

  /** The values of the patterns that a path fits. Fixed text comes before a parameter. */
  find(path: string[]): Value[] {
    let branches = [this.root];
    for (const segment of path)
      branches = branches.flatMap(({ next }) =>
        [...new Set([next.get(segment), next.get(ANY)])].filter((each) => each !== undefined),
      );
    return branches.flatMap(({ value }) => (value === undefined ? [] : [value]));
  }
}
