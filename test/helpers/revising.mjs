import { parseJson } from "cucumber-contracts";
import { revise } from "../../dist/template/edit/revise.js";
import { Known } from "../../dist/template/infer/known.js";

export const POLICY = { isWithheld: (name) => name === "token", isPrivate: (text) => text.includes("hunter2") };

const API = { url: "http://127.0.0.1:4000", host: "127.0.0.1:4000" };

/** A sample of a body, in a scenario that has saved `variables`. */
export function sampleOf(value, { variables = { id: 7 }, definitions, ...knowledge } = {}) {
  const known = new Known({ api: API, variables, saved: Object.keys(variables), ...knowledge });
  return { value, known, library: { variables: new Map(Object.entries({ api: API, ...variables })), definitions } };
}

export function revised(text, samples, loosen = false) {
  const source = { text, file: "t" };
  const { revision } = revise(source, samples, { ...POLICY, loosen });
  return { text: revision.edited(source).text, changes: revision.of(source).changes, left: revision.left };
}

/** For a golden file. Each body is JSON, or that and what its scenario knew. */
export function told([template, ...bodies], loosen) {
  const samples = bodies.map((body) => [body].flat()).map(([json, knowledge]) => sampleOf(parseJson(json), knowledge));
  const { text, changes, left } = revised(template, samples, loosen);
  const notes = [...changes.map(({ line, words }) => `change ${line}: ${words}`), ...left.map((why) => `left: ${why}`)];
  return [text, "--", ...notes].join("\n");
}
