import { Given } from "@cucumber/cucumber";
import { fromJs } from "../json/from-js";
import { isObject, type Json, type JsonObject, toPlain } from "../json/value";
import { VARIABLE_NAME } from "../template/variables";
import { StepError } from "../text/step-error";
import { readRecord, readRecords } from "./cells";
import { type SetUp, setUpFor } from "./contract";
import { within } from "./deadline";
import type { FeatureStep } from "./feature-step";
import { Registry } from "./registry";
import type { Scenario } from "./scenario";
import { OWN_DEADLINE, step } from "./step";

type Factory = (fields: JsonObject, setUp: SetUp) => unknown;

const factories = new Registry<Factory>("factory", "defineFactory");

function pluralOf(name: string): string {
  return /[^aeiou]y$/.test(name) ? `${name.slice(0, -1)}ies` : /(?:[sxz]|[cs]h)$/.test(name) ? `${name}es` : `${name}s`;
}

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
  factories.define(name, factory);

  const make = async (scenario: Scenario, fields: Json): Promise<Json> => {
    if (!isObject(fields)) throw new StepError(`Each ${name} must be an object of fields.`);
    scenario.secrets.learnFields(fields);
    const making = factory.call(scenario.world, toPlain(fields) as JsonObject, setUpFor(scenario));
    const made = await within(scenario.conversation.timeout, `The factory for ${name}`, making);
    return made === undefined ? fields : fromJs(made);
  };

  Given(
    `the following ${name} exists:`,
    OWN_DEADLINE,
    step(async (scenario, block: FeatureStep) =>
      scenario.variables.set(name, await make(scenario, readRecord(scenario, block))),
    ),
  );

  Given(
    `the following ${plural} exist:`,
    OWN_DEADLINE,
    step(async (scenario, block: FeatureStep) => {
      const records = readRecords(scenario, block);
      if (!Array.isArray(records)) throw new StepError(`Give the ${plural} as a table or an array.`);
      const made: Json[] = [];
      for (const fields of records) made.push(await make(scenario, fields));
      scenario.variables.set(plural, made);
    }),
  );
}
