import type Big from "big.js";
import type { JsonNumber } from "./number";

let decimalClass: typeof Big | undefined;

/** It has a file of its own so that the package's public types do not need those of big.js. */
export function toDecimal(value: JsonNumber): Big {
  decimalClass ??= require("big.js") as typeof Big;
  return new decimalClass(String(value));
}
