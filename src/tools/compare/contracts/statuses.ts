import { statusTest } from "../../../contract/status";
import type { ComparedExchange } from "./exchange";

const UNCHECKED = "unchecked";
const CODES = Array.from({ length: 900 }, (_, index) => index + 100);
const known = new Map<string, number[]>();

/** "404" for "404 Not Found". */
export function statusOf({ status = UNCHECKED }: ComparedExchange): string {
  return (
    status
      .match(/\b[1-9](?:\d\d|xx)\b/gi)
      ?.sort()
      .join(" or ")
      .toLowerCase() ?? status
  );
}

/** The statuses with which it passes. One that is not checked must not be an error. */
export function codesOf(exchange: ComparedExchange): number[] {
  const text = statusOf(exchange);
  if (!known.has(text)) {
    const isReadable = /^\d|^anything$/.test(text);
    const holds = isReadable ? statusTest({ text }) : (code: number) => text === UNCHECKED && code < 400;
    known.set(
      text,
      CODES.filter((code) => code >= 200 && holds(code, "")),
    );
  }
  return known.get(text) as number[];
}

/** The status under which an exchange is paired: a loose one goes with an exact one of its endpoint that it allows. */
export function pairingStatus(all: ComparedExchange[]): (exchange: ComparedExchange) => string {
  const exact = new Set(all.map(codesOf).flatMap((codes) => (codes.length === 1 ? codes : [])));
  return (exchange) => {
    const codes = codesOf(exchange);
    return String(codes.find((code) => exact.has(code)) ?? codes[0] ?? statusOf(exchange));
  };
}
