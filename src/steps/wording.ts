import type { Action } from "../contract/action";
import type { FeatureStep } from "../contract/feature-step";
import type { ParameterType, Wording } from "../contract/vocabulary";
import type { Source } from "../template/syntax/source";

export type Block = FeatureStep;

// These have Cucumber's names, so that editors find the wordings and complete them. They only make data.
export function Given<Args extends (Source | number | Block)[]>(
  expression: string,
  meaning: (...args: Args) => Action,
): Wording {
  return { expression, meaning };
}
export const When = Given;
export const Then = Given;
export const defineParameterType = (type: ParameterType): ParameterType => type;
