import { endpointOf } from "../../../attachment/endpoint";
import { type Call, withVariables } from "../../../openapi/calls";
import { decoded } from "../../../openapi/reading/references";
import type { Source } from "../../../template/syntax/source";
import { groupBy } from "../../../text/group-by";
import type { Secrecy } from "./reader";

/** The calls whose paths differ only in their identifiers. */
export interface Endpoint<Member extends Call> {
  path: string;
  calls: Member[];
  parameters: { name: string; valueIn(call: Call): Source }[];
}

const stepsOf = ({ path }: Call): string[] => path.split("/").filter(Boolean);

export function endpointsOf<Member extends Call>(calls: Member[], secrecy: Secrecy): Endpoint<Member>[] {
  const isParameter = (step: string): boolean => endpointOf("", step).endsWith("{id}") || secrecy.text(step) !== step;
  const groups = groupBy(calls, (call) =>
    stepsOf(call)
      .map((step) => (isParameter(step) ? "{}" : step))
      .join("/"),
  );
  return Array.from(groups.values(), (members) => {
    const steps = stepsOf(members[0] as Call);
    const parameters: Endpoint<Member>["parameters"] = [];
    const path = steps.map((step, index) => {
      if (!isParameter(step)) return step.replace(/[{}]/g, encodeURIComponent);
      const variable = members
        .map(
          (call) => /\{(.*?)\}/.exec(withVariables({ text: stepsOf(call)[index] ?? "" }, (name) => `{${name}}`))?.[1],
        )
        .find(Boolean);
      const isOnly = steps.filter(isParameter).length === 1;
      const owner = isOnly || isParameter(steps[index - 1] ?? "0") ? "" : steps[index - 1]?.replace(/\W+|s$/g, "");
      const stem = variable && (variable !== "id" || !owner) ? variable : owner ? `${owner}Id` : "id";
      const name = parameters.some((other) => other.name === stem) ? stem + (index + 1) : stem;
      parameters.push({ name, valueIn: (call) => ({ text: decoded(stepsOf(call)[index] ?? "") }) });
      return `{${name}}`;
    });
    const end = steps.length > 0 && members.every((call) => call.path.endsWith("/")) ? "/" : "";
    return { path: `/${path.join("/")}${end}`, calls: members, parameters };
  }).sort((left, right) => (left.path < right.path ? -1 : 1));
}
