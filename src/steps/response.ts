import type { HeaderRule, Pair } from "../contract/action";
import { splitMessage } from "../contract/message";
import type { Source } from "../template/syntax/source";
import { type Block, Then } from "./wording";

export const responseSteps = [
  Then("the response status should be {}", (status: Source) => ({ kind: "expectStatus", status })),
  Then("the response should arrive within {int} ms", (milliseconds: number) => ({
    kind: "expectDuration",
    milliseconds,
  })),
  Then("the response header {string} should be {string}", (name: Source, value: Source) => ({
    kind: "expectHeaders",
    headers: [{ name, value, isTemplate: false }],
  })),
  Then("the response header {string} should match {}", (name: Source, value: Source) => ({
    kind: "expectHeaders",
    headers: [{ name, value, isTemplate: true }],
  })),
  Then("the response header {string} should exist", (name: Source) => ({
    kind: "expectHeaderPresence",
    name,
    present: true,
  })),
  Then("the response header {string} should not exist", (name: Source) => ({
    kind: "expectHeaderPresence",
    name,
    present: false,
  })),
  Then("the response headers should include:", (block: Block) => ({
    kind: "expectHeaders",
    headers: block.pairs().map(toRule),
  })),
  Then("the response cookie {string} should be {}", (name: Source, template: Source) => ({
    kind: "expectCookie",
    name,
    template,
  })),
  Then("the response text should contain {string}", (text: Source) => ({
    kind: "expectTextPart",
    text,
    present: true,
  })),
  Then("the response text should not contain {string}", (text: Source) => ({
    kind: "expectTextPart",
    text,
    present: false,
  })),
  Then("the response text should match {}", (template: Source) => ({ kind: "expectTextTemplate", template })),
  Then("the response text should match:", (block: Block) => ({ kind: "expectText", text: block.docString() })),
  Then("the full response should match:", (block: Block) => {
    const { first, headers, body } = splitMessage(block.docString());
    const status = { ...first, text: first.text.replace(/^HTTP\/[\d.]+ +/, "") };
    return { kind: "expectResponse", status, headers: headers.map(toRule), body };
  }),
  Then("this is still to be written:", (block: Block) => ({ kind: "pending", text: block.docString() })),
];

export function toRule([name, value]: Pair): HeaderRule {
  return { name, value, isTemplate: /^(?:Wildcard\b|Text\()/.test(value.text) };
}
