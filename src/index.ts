export { JsonError } from "./json/error";
export { ExactNumber } from "./json/number";
export { parseJson } from "./json/parse";
export type { Json } from "./json/value";
export { formatDifferences } from "./template/diff";
export type { Difference } from "./template/match/difference";
export { type MatchOptions, type MatchResult, match, parseTemplate, type Template } from "./template/match/match";
export { TemplateError } from "./template/syntax/error";
