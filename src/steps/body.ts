import type { Action, ActionOf } from "../contract/action";
import type { Source } from "../template/syntax/source";
import { QUOTED, quotedIn } from "../text/quoted";
import { StepError } from "../text/step-error";
import { type Block, defineParameterType, Then } from "./wording";

export const VARIABLE = defineParameterType({ name: "contracts-variable", regexp: /\$\{[^{}]+\}/ });

export const bodySteps = [
  Then("the response should match:", (block: Block) => body(block)),
  Then("the response should match the file {string}", (file: Source) => ({ kind: "expectBodyFile", file })),
  Then("the response should include:", (block: Block) => body(block, { partial: true })),
  Then("the response should have the following {word}:", (name: Source, block: Block) =>
    body(block, { within: name.text }),
  ),
  Then("the response at {string} should match:", (at: Source, block: Block) => body(block, { at })),
  Then("the response at {string} should include:", (at: Source, block: Block) => body(block, { at, partial: true })),
  Then("the response at {string} should be {}", (at: Source, template: Source) => ({
    kind: "expectBody",
    at,
    template,
    isInline: true,
  })),
  Then("the response at {string} should exist", (at: Source) => ({ kind: "expectPresence", at, present: true })),
  Then("the response at {string} should not exist", (at: Source) => ({ kind: "expectPresence", at, present: false })),
  Then("the response at {string} should have {int} item(s)", (at: Source, count: number) =>
    items(at, { text: `${count}` }),
  ),
  Then("the response at {string} should have {contracts-variable} item(s)", items),
  Then("the response should be the same as {string}", (saved: Source) => ({ kind: "expectSame", saved, ignoring: [] })),
  Then("the response should be the same as {string} ignoring {}", (saved: Source, paths: Source) => ({
    kind: "expectSame",
    saved,
    ignoring: quotedList(paths),
  })),
  Then("the response should be empty", () => ({ kind: "expectEmpty" })),
  Then("the response should be the file {string}", (file: Source) => ({ kind: "expectBytes", file })),
];

function items(at: Source, count: Source): Action {
  return { kind: "expectCount", at, count };
}

function body(block: Block, where?: Partial<ActionOf<"expectBody">>): Action {
  return { kind: "expectBody", template: block.docString(), ...where };
}

/** Reads `"a", "b" and "c"`. */
function quotedList(source: Source): Source[] {
  if (!new RegExp(`^${QUOTED}(?:(?:, *|,? and )${QUOTED})*$`).test(source.text)) {
    throw new StepError(`Expected paths in quotes, with commas between them, but found: ${source.text}`);
  }
  return quotedIn(source.text).map((text) => ({ ...source, text }));
}
