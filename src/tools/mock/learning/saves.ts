import type { Check } from "../../../contract/action";
import type { Step } from "../../../contract/contract";
import { partsOf } from "../../../contract/parts";
import { allNodes, type Node } from "../../../template/bind/tree";
import { allOf } from "../replies/nodes";

/** By its text, so it may be true of a template that only mentions the name. */
export function isSavedBy(step: Step<Check>, name: string): boolean {
  if (step.action.kind.startsWith("save")) return "name" in step.action && step.action.name.text === name;
  return partsOf(step.action).some(
    ({ role, source }) =>
      role === "templateFile" ||
      (role === "template" && [`"${name}"`, `'${name}'`].some((quoted) => source.text.includes(quoted))),
  );
}

/** What a step has the caller keep, and the name of the field or header that it takes. */
export function savedBy({ action }: Step<Check>): [string, string][] {
  if (action.kind === "expectCookie") return [[`cookie ${action.name.text}`, action.name.text]];
  if (action.kind === "saveHeader") return [[action.name.text, action.header.text.toLowerCase()]];
  return action.kind === "saveValue" ? [[action.name.text, /[\w-]*(?=\W*$)/.exec(action.at.text)?.[0] ?? ""]] : [];
}

export function savedIn(roots: Node[]): [string, string][] {
  return [...allNodes(allOf(...roots))]
    .flatMap((node) => (node.kind === "object" ? node.fields : []))
    .flatMap(({ key, node }) =>
      [node, ...(node.kind === "allOf" ? node.branches : [])].flatMap((part) =>
        part.kind === "save" ? [[part.name, key] as [string, string]] : [],
      ),
    );
}
