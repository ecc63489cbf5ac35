import { statusTest } from "../../contract/status";
import type { Source } from "../../template/syntax/source";
import { fail, failFor } from "../exchanges/failure";
import { evidenceOf } from "../exchanges/record";
import type { Checking } from "./checking";

export function checkStatus(checking: Checking, written: Source): void {
  const expected = checking.scope.text(written);
  const holds = statusTest({ ...written, text: expected });
  const exchange = checking.exchange;
  exchange.statusCheck = holds(exchange.response.status, exchange.response.statusText) ? "held" : "failed";
  if (exchange.statusCheck === "held") return;
  const message = `${exchange.summary}, but the contract expects ${expected}. ${evidenceOf(exchange, checking.masks())}`;
  fail(message, { code: "status", about: exchange, status: exchange.response.status });
}

export function checkDuration(checking: Checking, limit: number): void {
  const { transfer } = checking.exchange;
  if (transfer.milliseconds <= limit) return;
  failFor(checking.exchange, `it took ${Math.ceil(transfer.milliseconds)} ms, and the contract allows ${limit} ms.`);
}
