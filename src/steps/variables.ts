import type { Source } from "../template/syntax/source";
import { type Block, Given, Then } from "./wording";

export const variablesSteps = [
  Given("the variable {string} is {}", (name: Source, template: Source) => ({ kind: "setVariable", name, template })),
  Given("the variables are:", (block: Block) => ({ kind: "setVariables", cells: block.pairs() })),
  Given("the secret {string} is {string}", (name: Source, value: Source) => ({ kind: "setSecret", name, value })),
  Given("the shape {string} is:", (name: Source, block: Block) => ({
    kind: "defineShape",
    name,
    template: block.docString(),
  })),
  Then("I save {string} as {string}", (at: Source, name: Source) => ({ kind: "saveValue", at, name })),
  Then("I save {string} as the secret {string}", (at: Source, name: Source) => ({
    kind: "saveValue",
    at,
    name,
    isSecret: true,
  })),
  Then("I save the only {string} as {string}", (at: Source, name: Source) => ({
    kind: "saveValue",
    at,
    name,
    isOnly: true,
  })),
  Then("I save the response header {string} as {string}", (header: Source, name: Source) => ({
    kind: "saveHeader",
    header,
    name,
  })),
  Then("I save the response as {string}", (name: Source) => ({ kind: "saveResponse", name })),
];
