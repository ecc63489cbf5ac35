import { fingerprint, isObject, isScalar, type Json } from "../../../json/value";
import { addTo } from "../../../text/group-by";
import { type Call, tokensOf } from "../call";
import { isRefusal, type Lesson, markersOf } from "../lesson";

interface Branch {
  /** By segment, with "/" for one that is a value, and last by method, as "/GET". */
  next: Map<string, Branch>;
  /** Those whose request is always the same, by that request. */
  exact: Map<string, Lesson[]>;
  /** Those that another request may be like. Of many that differ only in their values, a few will do. */
  typical: Lesson[];
  outlines: Map<string, number>;
  /** The names in the bodies of the successes at a path, of any method. */
  fields: Set<string>;
  /** Some contract goes on after a request here. */
  leadsOn?: boolean;
}

const ANY = "/";
const MOST_ALIKE = 8;
const LIKE_AN_ID = /^\d|^[\da-f-]{16,}$|[-_:].*\d/i;

const newBranch = (): Branch => ({
  next: new Map(),
  exact: new Map(),
  typical: [],
  outlines: new Map(),
  fields: new Set(),
});

export const keyOfCall = ({ method, parts: { path, query, body = null } }: Call): string =>
  method + fingerprint([path, query, body]);

const patterns = new WeakMap<Lesson, string[]>();

/** A lesson's path, with `ANY` for each segment that is a value and not a name. */
export function patternOf(lesson: Lesson): string[] {
  const { path } = lesson.call.parts;
  const isValue = (segment: string, index: number): boolean =>
    markersOf(lesson).some((marker) => segment.includes(marker)) ||
    (index > 0 && LIKE_AN_ID.test(segment)) ||
    (path[index - 1]?.endsWith("s") === true && tokensOf(lesson.reply.body).has(segment));
  if (!patterns.has(lesson))
    patterns.set(
      lesson,
      path.map((segment, index) => (isValue(segment, index) ? ANY : segment)),
    );
  return patterns.get(lesson) as string[];
}

export function isOnRoute(lesson: Lesson, { method, parts: { path } }: Call): boolean {
  if (method !== lesson.call.method || path.length !== lesson.call.parts.path.length) return false;
  return patternOf(lesson).every((segment, index) => segment === ANY || segment === path[index]);
}

function namesIn(value: Json | undefined): string[] {
  if (value === undefined || isScalar(value)) return [];
  return [...(isObject(value) ? Object.keys(value) : []), ...Object.values(value).flatMap(namesIn)];
}

/** Finds the lessons for a request, in a time that does not grow with their number. */
export class Routes {
  private readonly root = newBranch();
  private readonly keys = new Set<string>();

  add(lesson: Lesson): void {
    if (this.keys.has(lesson.key)) return;
    this.keys.add(lesson.key);
    const { call, reply, earlier } = lesson;
    const [branch, { fields }] = [this.endOf(lesson), this.branchOf(patternOf(lesson))];
    for (const step of earlier) this.endOf(step).leadsOn = true;
    if (!isRefusal(reply)) for (const name of namesIn([call.parts.body ?? null, reply.body ?? null])) fields.add(name);
    const [key, markers] = [keyOfCall(call), markersOf(lesson)];
    if (markers.some((marker) => key.includes(marker))) return void branch.typical.push(lesson);
    addTo(branch.exact, key, lesson);
    const outline = String([reply.status, earlier.length, namesIn(call.parts)]);
    const alike = branch.outlines.get(outline) ?? 0;
    branch.outlines.set(outline, alike + 1);
    if (alike < MOST_ALIKE * (isRefusal(reply) ? 4 : 1)) branch.typical.push(lesson);
  }

  find(call: Call): Lesson[] {
    let branches = [this.root];
    for (const segment of call.parts.path)
      branches = branches.flatMap(({ next }) => [next.get(segment) ?? [], next.get(ANY) ?? []].flat());
    branches = branches.flatMap(({ next }) => next.get(ANY + call.method) ?? []);
    const key = branches.length > 0 ? keyOfCall(call) : "";
    return [...new Set(branches.flatMap(({ exact, typical }) => [...(exact.get(key) ?? []), ...typical]))];
  }

  knowsField(lesson: Lesson, name: unknown): boolean {
    return this.branchOf(patternOf(lesson)).fields.has(String(name));
  }

  leadsOn(lesson: Lesson): boolean {
    return this.endOf(lesson).leadsOn === true;
  }

  private endOf(lesson: Lesson): Branch {
    return this.branchOf([...patternOf(lesson), ANY + lesson.call.method]);
  }

  private branchOf(pattern: string[]): Branch {
    return pattern.reduce((branch, segment) => {
      if (!branch.next.has(segment)) branch.next.set(segment, newBranch());
      return branch.next.get(segment) as Branch;
    }, this.root);
  }
}
