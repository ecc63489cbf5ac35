import { Registry } from "./registry";

export const outputFilters = new Registry<(output: string) => string>("output filter", "defineOutputFilter");

/** Adds the filter that `the output is filtered by NAME` applies to a command's output before it is checked. */
export function defineOutputFilter(name: string, filter: (output: string) => string): void {
  outputFilters.define(name, filter);
}
