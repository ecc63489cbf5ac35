import type { Contract } from "../../contract/contract";
import { count, indent, reveal } from "../../text/words";
import type { Course } from "./learning/course";
import { endpointOf } from "./problem";

/** A scenario, and what stands between it and passing against the mock. */
export interface Notice {
  scenario: string;
  file: string;
  line: number;
  reason: string;
}

export interface Lists {
  /** Such as "GET /carts/${id}". */
  endpoints: string[];
  /** The scenarios that it cannot serve. */
  unserved: Notice[];
  /** Those that it serves, but that also depend on your own code. */
  dependent: Notice[];
}

export function listsOf({ served, reasons, doubts, secrets }: Course): Lists {
  const notice = ({ name, file, line }: Contract, reason: string): Notice => ({
    ...{ scenario: secrets.text(name), file, line },
    reason: secrets.text(reason),
  });
  const byPath = (endpoint: string): string => endpoint.replace(/(\S+) (.*)/, "$2 $1");
  return {
    endpoints: [...new Set(served.map((lesson) => secrets.text(endpointOf(lesson))))].sort((left, right) =>
      byPath(left) < byPath(right) ? -1 : 1,
    ),
    unserved: Array.from(reasons, ([contract, reason]) => notice(contract, reason)),
    dependent: [...doubts].flatMap(([contract, all]) =>
      reasons.has(contract) ? [] : all.map((doubt) => notice(contract, doubt)),
    ),
  };
}

export function summaryOf({ endpoints, unserved, dependent }: Lists): string {
  const named = ({ scenario, file, line }: Notice): string => `${scenario} (${file}:${line})`;
  const under = (cause: string): string[] => dependent.filter(({ reason }) => reason === cause).map(named);
  const sections: [string, string[]][] = [
    [count(endpoints.length, "endpoint"), endpoints],
    [
      `${count(unserved.length, "scenario")} cannot be served`,
      unserved.map((notice) => `${named(notice)}\n  ${notice.reason}`),
    ],
    ...Array.from(new Set(dependent.map(({ reason }) => reason)), (cause): [string, string[]] => [
      `Served, but depending on ${cause}`,
      under(cause),
    ]),
  ];
  return reveal(
    sections
      .flatMap(([heading, lines]) => (lines.length > 0 ? `${heading}:\n${indent(lines.join("\n"))}` : []))
      .join("\n\n"),
  );
}
