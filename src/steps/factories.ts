import type { Factory } from "../project/definitions/factories";
import { supportProject } from "../support/project";
import { VARIABLE_NAME } from "../template/bind/variables";
import { pluralOf } from "../text/names";
import { StepError } from "../text/step-error";
import { register } from "./register";
import { type Block, Given } from "./wording";

/**
 * Adds the steps `the following NAME exists:` and `the following PLURAL exist:`. What the factory returns
 * is saved under that name; if it returns nothing, the fields are.
 */
export function defineFactory(
  name: string,
  factory: Factory,
  { plural = pluralOf(name) }: { plural?: string } = {},
): void {
  if (!VARIABLE_NAME.test(name) || !VARIABLE_NAME.test(plural) || typeof factory !== "function") {
    throw new StepError("defineFactory takes a name of one word, and a function that makes the thing.");
  }
  supportProject.code.factories.define(name, factory);
  register([
    Given(`the following ${name} exists:`, (block: Block) => ({
      kind: "make",
      factory: name,
      data: block.data("pairs"),
    })),
    Given(`the following ${plural} exist:`, (block: Block) => ({
      kind: "make",
      factory: name,
      plural,
      data: block.data("rows"),
    })),
  ]);
}
