import type { Step } from "../../../contract/contract";
import type { NamedExpectation, PlannedResponse } from "../../../plan/response";
import { GENERATED } from "../../../template/ops/build";
import type { Aspect, Revision } from "./exchange";

const lost = "no-longer-promised";
export const BODY: Aspect = { kind: "body", key: "body", subject: "The response's body", path: "$", lost };
export const HELD: Aspect = { kind: "held", key: "held", subject: "The contract", path: "", lost: "not-held" };
const TEXT: Aspect = { kind: "text", key: "text", subject: "The text of the response", path: "", lost };
const TIME: Aspect = { kind: "time", key: "time", subject: "The time in milliseconds", path: "", lost: "unchecked" };

export function aspectsOf(response: PlannedResponse, digestOf: Revision["digestOf"]): Aspect[] {
  const { headers, cookies, body, text, isEmpty, residual } = response;
  return [
    ...(body ? [{ ...BODY, template: body }] : []),
    ...(isEmpty ? [absent(BODY)] : []),
    ...(text ? [{ ...TEXT, template: text }] : []),
    ...Array.from(headers.values(), (header) => named("header", header)),
    ...Array.from(cookies.values(), (cookie) => named("cookie", cookie)),
    ...residual.flatMap((each): Aspect | [] => {
      if (each.on === "status") return [];
      if (each.on === "duration")
        return {
          ...TIME,
          template: { kind: "type", type: "Number", bounds: { max: each.milliseconds }, at: GENERATED },
        };
      if (each.on !== "body")
        return verbatim(
          each.step,
          each.on === "other" && each.check.kind === "expectBytes" ? digestOf(each.check.file) : "",
        );
      const { path, template } = each;
      const aspect: Aspect = { kind: "matches", key: path, subject: `What is at ${path}`, path, lost: "unchecked" };
      return template ? { ...aspect, template } : absent(aspect);
    }),
  ];
}

/** For a step that is compared only as it is written. */
export function verbatim({ written }: Step, digest = ""): Aspect {
  const subject = `The step “${written.text}”`;
  return { kind: "step", key: JSON.stringify([written, digest]), subject, path: "", lost: "step-gone" };
}

function named(kind: "header" | "cookie", { name, template }: NamedExpectation): Aspect {
  const aspect: Aspect = {
    kind,
    key: `${kind} ${name.toLowerCase()}`,
    subject: `The ${kind} ${name}`,
    path: name,
    lost,
  };
  return template ? { ...aspect, template } : absent(aspect);
}

function absent(aspect: Aspect): Aspect {
  return { ...aspect, key: `no ${aspect.key}`, lost: "no-longer-absent" };
}
