import type { ActionOf } from "../contract/action";
import type { StepName, Wording } from "../contract/vocabulary";
import type { Source } from "../template/syntax/source";
import type { Block } from "./wording";
import { Given } from "./wording";

/** The wordings by which other scenarios use one that is tagged `@define`. */
export function wordingsFor({ name, parameters, isOutline }: StepName): Wording[] {
  const expression = name
    .split(/("<[^<>]+>")/)
    .map((piece) =>
      parameters.some((each) => piece === `"<${each}>"`) ? "{string}" : piece.replace(/[\\(){}/]/g, "\\$&"),
    )
    .join("")
    // An expression that ends in a colon would take a table.
    .replace(/:$/, "(:)");
  const call = (given: (Source | Block)[]): ActionOf<"call"> => ({
    kind: "call",
    definition: name,
    args: given.slice(0, parameters.length) as Source[],
  });
  const plain = Given(expression, (...given: (Source | Block)[]) => call(given));
  if (!isOutline) return [plain];
  return [
    plain,
    Given(`${expression} with:`, (...given: (Source | Block)[]) => ({
      ...call(given),
      values: (given.at(-1) as Block).pairs(),
    })),
    Given(`${expression} for each row of {string}`, (...given: (Source | Block)[]) => ({
      ...call(given),
      rows: given.at(-2) as Source,
    })),
  ];
}
