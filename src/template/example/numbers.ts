import { toDecimal } from "../../json/decimal";
import { compareNumbers, type JsonNumber, readNumber } from "../../json/number";
import type { Bounds, NodeOf } from "../bind/tree";
import { numberFor } from "./names";
import type { Place } from "./place";

/** Exact sums take as many digits as the exponents span. */
const MAX_EXPONENT = 1000;

/** The usual number for the name, then others between the bounds. */
export function* numbersWithin(bounds: Bounds[], isWhole: boolean, place: Place): Generator<JsonNumber> {
  const usual = numberFor(place);
  yield isWhole ? Math.round(usual) : usual;
  const min = bounds
    .flatMap((each) => each.min ?? [])
    .sort(compareNumbers)
    .at(-1);
  const max = bounds
    .flatMap((each) => each.max ?? [])
    .sort(compareNumbers)
    .at(0);
  const ends = [min ?? [], max ?? []].flat();
  if (ends.every((end) => Math.abs(toDecimal(end).e) <= MAX_EXPONENT)) yield* between(min, max, isWhole, place.variant);
  yield* ends;
}

function* between(
  min: JsonNumber | undefined,
  max: JsonNumber | undefined,
  isWhole: boolean,
  variant: number,
): Generator<JsonNumber> {
  const [low, high] = [min, max].map((end) => (end === undefined ? undefined : toDecimal(end)));
  // Rounding is away from zero (3) or towards it (0).
  const first = low?.round(0, low.gt(0) ? 3 : 0);
  const last = high?.round(0, high.lt(0) ? 3 : 0);
  const step = first && last?.gte(first) ? toDecimal(variant).mod(last.minus(first).plus(1)) : variant;
  const fraction =
    !isWhole && low && high
      ? low.plus(
          high
            .minus(low)
            .times((variant % 997) + 1)
            .times(variant < 9 ? 0.1 : 0.001),
        )
      : undefined;
  const whole = first?.plus(step) ?? last?.minus(step);
  for (const number of [fraction, whole]) if (number) yield readNumber(number.toFixed());
}

export function numbersNear({ target, tolerance }: NodeOf<"near">, { choice }: Place): JsonNumber[] {
  const shifts = [
    toDecimal(tolerance)
      .times(choice % 1000)
      .times(0.001),
    tolerance,
    toDecimal(tolerance).neg(),
  ];
  const others = shifts.map((shift) => readNumber(toDecimal(target).plus(String(shift)).toFixed()));
  return choice === 0 ? [target, ...others] : others;
}
