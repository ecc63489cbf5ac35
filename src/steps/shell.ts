import type { Source } from "../template/syntax/source";
import { type Block, Given, Then, When } from "./wording";

export const shellSteps = [
  Given("the output is filtered by {word}", (name: Source) => ({ kind: "shellFilter", name })),
  When("I run {string}", (command: Source) => ({ kind: "shellRun", command })),
  When("I run {string} in {string}", (command: Source, folder: Source) => ({ kind: "shellRun", command, folder })),
  Then("the exit code should be {int}", (code: number) => ({ kind: "shellExit", code })),
  Then("the output should match:", (block: Block) => ({
    kind: "shellText",
    stream: "stdout",
    text: block.docString(),
  })),
  Then("the error output should match:", (block: Block) => ({
    kind: "shellText",
    stream: "stderr",
    text: block.docString(),
  })),
  Then("the JSON output should match:", (block: Block) => ({ kind: "shellJson", template: block.docString() })),
];
