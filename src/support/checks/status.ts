import { STATUS_CODES } from "node:http";
import { TemplateError } from "../../template/error";
import type { Source } from "../../template/source";
import type { Exchange } from "../exchange";
import { curlFor, quoteBody } from "../exchange-record";
import { fail } from "../failure";
import type { Scenario } from "../scenario";

const CHOICE = /^([1-9](?:\d\d|xx))(?: +([a-z][^\d]*))?$/i;

/** Reads `200`, `2xx`, `301 or 302`, `404 Not Found` or `anything`. */
export function statusTest(source: Source): (status: number, statusText: string) => boolean {
  if (/^[1-9]\d\d$/.test(source.text)) return (status) => status === Number(source.text);
  if (source.text.trim() === "anything") return () => true;
  const choices = source.text
    .trim()
    .split(/\s*(?:,\s*or|,|\bor\b)\s*(?=\d)/)
    .map((choice) => {
      const [, code, reason] = CHOICE.exec(choice) ?? [];
      if (code) return { prefix: code.replace(/xx/i, ""), reason: reason?.toLowerCase() };
      throw new TemplateError(
        source,
        0,
        "this is not a status",
        "Write 200, 2xx, 301 or 302, 404 Not Found, or anything.",
      );
    });
  return (status, statusText) => {
    const reasons = [undefined, statusText.toLowerCase(), STATUS_CODES[status]?.toLowerCase()];
    return choices.some(({ prefix, reason }) => String(status).startsWith(prefix) && reasons.includes(reason));
  };
}

function evidence(scenario: Scenario, exchange: Exchange): string {
  const masks = scenario.masks();
  return `${quoteBody(exchange, masks)}\n\nTo send it again:\n\n  ${curlFor(exchange, masks)}`;
}

export function checkStatus(scenario: Scenario, written: Source): void {
  const expected = scenario.text(written);
  const holds = statusTest({ ...written, text: expected });
  const exchange = scenario.conversation.response();
  exchange.statusCheck = holds(exchange.response.status, exchange.response.statusText) ? "held" : "failed";
  if (exchange.statusCheck === "held") return;
  fail(`${exchange.summary}, but the contract expects ${expected}. ${evidence(scenario, exchange)}`);
}

export function checksStatus(stepText: string): boolean {
  return /^the (?:response status|full response) should /.test(stepText);
}

export function refuseUncheckedError(scenario: Scenario): void {
  const exchange = scenario.conversation.latest;
  if (!exchange || exchange.response.status < 400 || exchange.statusCheck !== "none") return;
  exchange.statusCheck = "failed";
  const advice = `If that is intended, add the step: Then the response status should be ${exchange.response.status}`;
  fail(`${exchange.summary}, and no step checked its status.\n${advice}\n\n${evidence(scenario, exchange)}`);
}

export function checkDuration(scenario: Scenario, limit: number): void {
  const { summary, transfer } = scenario.conversation.response();
  if (transfer.milliseconds <= limit) return;
  fail(`${summary}, but it took ${Math.ceil(transfer.milliseconds)} ms, and the contract allows ${limit} ms.`);
}
