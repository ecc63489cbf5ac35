import type { ActionOf } from "../../contract/action";
import { preview } from "../../json/print";
import type { Json } from "../../json/value";
import type { Source } from "../../template/syntax/source";
import { failFor } from "../exchanges/failure";
import { existingValue } from "./body";
import type { Checking } from "./checking";
import { queryOf } from "./subject";

/** The one match of a path. A path to one place has one, even if a list is there. */
function onlyValue(checking: Checking, path: Source): Json {
  const [value, query] = [existingValue(checking, path), queryOf(checking, path)];
  if (query.singular || !Array.isArray(value)) return value;
  if (value.length === 1) return value[0] as Json;
  const found = `${value.length} matches: ${preview(checking.masks().value(value, /\w*$/.exec(query.text)?.[0]), 80)}`;
  return failFor(checking.exchange, `${query.text} should have one match, and it has ${found}`);
}

export function saveValue(checking: Checking, { at, name, isOnly, isSecret }: ActionOf<"saveValue">): void {
  const { scope, exchange } = checking;
  const value = (isOnly ? onlyValue : existingValue)(checking, at);
  scope.variables[isSecret ? "setSecret" : "set"](scope.text(name), value, exchange);
}
