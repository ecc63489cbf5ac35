import type Big from "big.js";
import { once } from "../text/once";
import type { JsonNumber } from "./number";

const bigJs = once(() => require("big.js") as typeof Big);

/** It has a file of its own so that the package's public types do not need those of big.js. */
export function toDecimal(value: JsonNumber): Big {
  return new (bigJs())(String(value));
}
