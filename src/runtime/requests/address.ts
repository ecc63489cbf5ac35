import { fillUrl } from "../../plan/address";
import { splitAtVariables } from "../../template/bind/variables";
import type { Source } from "../../template/syntax/source";
import type { RequestSpec } from "../exchanges/http-session";
import type { Scope } from "../values/scope";

export function addressOf(
  { variables }: Scope,
  written: Source,
): Pick<RequestSpec, "url" | "writtenUrl" | "pointedBy"> {
  const url = fillUrl(written, variables, () => variables.own().map(([name]) => name));
  // A variable that stands before the path may be a link that a response gave.
  const start = /^(?:\$\{[^}]*\}|:\/\/|[^/])*/.exec(written.text)?.[0] ?? "";
  const origins = splitAtVariables({ text: start }).map((part) =>
    typeof part === "string" ? undefined : variables.originOf(part.name),
  );
  return {
    url,
    writtenUrl: written.text.startsWith("${") ? undefined : written.text,
    pointedBy: origins.find(Boolean),
  };
}
