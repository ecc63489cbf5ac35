import type { Contract } from "../../contract/contract";
import { count, indent, reveal } from "../../text/words";
import type { StubCatalog } from "./compiling/catalog";
import { endpointOfStub } from "./problem";
import type { Stub } from "./stub";
import { ANY, isRefusal } from "./stub";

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
  /** The paths whose rows it stores, such as "/products by id". */
  collections: string[];
  /** The scenarios that it cannot serve. */
  unserved: Notice[];
  /** Those that it serves, but that also depend on your own code. */
  dependent: Notice[];
}

export function listsOf({ served, reasons, dependencies, secrets, collections }: StubCatalog): Lists {
  const notice = ({ name, file, line }: Contract, reason: string): Notice => ({
    scenario: secrets.text(name),
    file,
    line,
    reason: secrets.text(reason),
  });
  const byPath = (endpoint: string): string => endpoint.replace(/(\S+) (.*)/, "$2 $1");
  // An error's path, such as /books/999999, is no endpoint of its own.
  const idOf = ({ call, pattern }: Stub): string => `${call.method} ${pattern}`;
  const successes = new Set(served.filter(({ reply }) => !isRefusal(reply)).map(idOf));
  const endpoints = served.filter((stub) => !isRefusal(stub.reply) || !successes.has(idOf(stub)));
  return {
    endpoints: [...new Set(endpoints.map((stub) => secrets.text(endpointOfStub(stub))))].sort((left, right) =>
      byPath(left) < byPath(right) ? -1 : 1,
    ),
    collections: collections
      .map(({ pattern, key }) =>
        secrets.text(`/${pattern.map((each) => (each === ANY ? "{id}" : each)).join("/")} by ${key}`),
      )
      .sort(),
    unserved: Array.from(reasons, ([contract, reason]) => notice(contract, reason)),
    dependent: [...dependencies].flatMap(([contract, all]) =>
      reasons.has(contract) ? [] : all.map((doubt) => notice(contract, doubt)),
    ),
  };
}

export function summaryOf({ endpoints, collections, unserved, dependent }: Lists): string {
  const named = ({ scenario, file, line }: Notice): string => `${scenario} (${file}:${line})`;
  const under = (cause: string): string[] => dependent.filter(({ reason }) => reason === cause).map(named);
  const sections: [string, string[]][] = [
    [count(endpoints.length, "endpoint"), endpoints],
    [count(collections.length, "collection"), collections],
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
