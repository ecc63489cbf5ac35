// All that other tools and the command line use of compare.
export type { Level } from "./catalog";
export { sentenceOf } from "./change";
export type { Finding } from "./findings";
export { changesSince } from "./git/since";
export { FORMATS } from "./print";
export { compareTemplates } from "./templates";
