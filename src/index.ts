export { formatDifferences } from "./diff";
export { JsonError } from "./json/error";
export { ExactNumber } from "./json/number";
export { parseJson } from "./json/parse";
export type { Json } from "./json/value";
export type { Difference } from "./match/difference";
export { type MatchOptions, type MatchResult, match, parseTemplate, type Template } from "./match/match";
export { TemplateError } from "./template/error";
