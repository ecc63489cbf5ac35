import type { Source } from "../template/syntax/source";
import type { Block } from "./wording";
import { Given, Then } from "./wording";

export const webhookSteps = [
  Given("a webhook listener {string}", (name: Source) => ({ kind: "listen", name })),
  Then(
    "the listener {string} should receive a(n) {contracts-method} within {float} second(s)",
    (listener: Source, method: Source, seconds: number) => ({
      kind: "awaitWebhook",
      listener,
      method: method.text,
      seconds,
    }),
  ),
  Then("the received header {string} should be {}", (name: Source, value: Source) => ({
    kind: "expectReceived",
    check: { kind: "expectHeaders", headers: [{ name, value, isTemplate: true }] },
  })),
  Then("the received body should match:", (block: Block) => ({
    kind: "expectReceived",
    check: { kind: "expectBody", template: block.docString() },
  })),
  Then("the received body should include:", (block: Block) => ({
    kind: "expectReceived",
    check: { kind: "expectBody", template: block.docString(), partial: true },
  })),
];
