import { addTo } from "../../text/group-by";
import type { TemplateError } from "../syntax/error";
import type { Source } from "../syntax/source";
import type { ShapeBody } from "./tree";

/** A shape as one template's binding found it. */
export interface BoundShape {
  name: string;
  source: Source;
  body: ShapeBody;
  /** Its own mistakes, and after `shareShapes` also those of every shape that it uses. */
  mistakes: Set<TemplateError>;
  /** It has a variable, a `File`, a `Save` or a `Same`, so it may mean something else in the next template. */
  isContextual: boolean;
  /** The shapes of the same binding that name it. */
  users: Set<BoundShape>;
}

/** The shapes that mean the same in every template, by name. It is good only while every name keeps its meaning. */
export type ShapeCache = Map<string, Pick<BoundShape, "body" | "mistakes">>;

/** Adds to the cache each shape that is not contextual and uses none that is. */
export function shareShapes(shapes: BoundShape[], cache: ShapeCache): void {
  const contextual = withUsers(shapes.filter(({ isContextual }) => isContextual));
  const owners = new Map<TemplateError, BoundShape[]>();
  for (const shape of shapes) for (const mistake of shape.mistakes) addTo(owners, mistake, shape);
  for (const [mistake, some] of owners) for (const { mistakes } of withUsers(some)) mistakes.add(mistake);
  for (const { name, body, mistakes } of shapes.filter((shape) => !contextual.has(shape))) {
    body.isShared = true;
    cache.set(name, { body, mistakes });
  }
}

function withUsers(shapes: BoundShape[]): Set<BoundShape> {
  const all = new Set(shapes);
  for (const { users } of all) for (const user of users) all.add(user);
  return all;
}
