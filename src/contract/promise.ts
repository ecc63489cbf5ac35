import { formatPath, parseSegments } from "../json/path";
import { isYaml } from "../template/bind/forms/file";
import type { Definitions } from "../template/bind/library";
import { quoteForTemplate } from "../template/print/node";
import type { Source } from "../template/syntax/source";
import type { Action, ActionOf } from "./action";
import { plain } from "./draft";
import { likelyTemplateIn } from "./message";

/** The template that stands for a whole file. */
export function fileTemplate(name: Source, definitions: Definitions): Source {
  const source = definitions.file(name.text, name);
  return isYaml(source) ? { ...name, text: `File(${quoteForTemplate(name.text)})` } : source;
}

/** Where a check of the body looks. `envelope` is the setting. */
export function pathOfCheck({ at, within }: ActionOf<"expectBody">, envelope: string): Source | undefined {
  if (within === undefined) return at;
  return plain(formatPath([...((envelope && parseSegments(`.${envelope}`)) || []), within]));
}

/** The template that an action holds a body to, and the path that it is for. */
export function promiseOf(
  action: Action,
  definitions: Definitions,
  envelope: string,
): { template: Source; at?: Source; partial?: boolean } | undefined {
  if (action.kind === "expectReceived") return promiseOf(action.check, definitions, envelope);
  if (action.kind === "expectBody") return { ...action, at: pathOfCheck(action, envelope) };
  if (action.kind === "expectBodyFile") return { template: fileTemplate(action.file, definitions) };
  const template = action.kind === "expectResponse" ? likelyTemplateIn(action) : undefined;
  return action.kind === "shellJson" ? action : template && { template };
}
