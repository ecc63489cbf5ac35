import type { Contract } from "../../../contract/contract";
import { exchangesOf } from "../../../contract/exchanges";
import type { JsonObject } from "../../../json/value";
import { callsIn } from "../../../openapi/calls";
import { METHODS } from "../../../openapi/reading/description";
import type { Definitions } from "../../../template/bind/library";
import { Components } from "./components";
import { endpointsOf } from "./endpoints";
import { defined } from "./merging";
import { operationOf, type ReadCall } from "./operation";
import { type Secrecy, TemplateReader } from "./reader";
import { sentRequest } from "./requests";
import { promisedResponse } from "./responses";
import type { Scope } from "./scope";

export interface ExportOptions extends Pick<Scope, "envelope" | "headers"> {
  info: JsonObject;
  baseUrl?: string;
  secrecy: Secrecy;
}

/** The contracts as OpenAPI 3.1, and the places of the requests that it cannot hold. */
export function exportContracts(
  contracts: { contract: Contract; definitions: Definitions }[],
  { info, baseUrl, ...options }: ExportOptions,
): { document: JsonObject; operations: number; leftOut: string[] } {
  const components = new Components(options.secrecy);
  const calls = contracts.flatMap(({ contract, definitions }) => {
    const scope = { ...options, components, reader: new TemplateReader(contract, definitions, options.secrecy) };
    return callsIn(contract, baseUrl)
      .filter(({ method }) => METHODS.includes(method.toLowerCase()))
      .map(
        (call): ReadCall => ({
          ...call,
          scope,
          sent: sentRequest(call, scope),
          promised: promisedResponse(call, scope),
        }),
      );
  });
  const paths = endpointsOf(calls, options.secrecy).map((endpoint) => {
    const operations = METHODS.flatMap((method) => {
      const members = endpoint.calls.filter((call) => call.method === method.toUpperCase());
      return members.length > 0 ? [[method, operationOf(members, endpoint)] as const] : [];
    });
    return [endpoint.path, operations] as const;
  });
  const schemes = calls.flatMap(({ sent }) => [...sent.security]);
  const placeOf = ({ file, line }: { file: string; line: number }): string => `${file}:${line}`;
  const exported = new Set(calls.map(({ exchange }) => placeOf(exchange.request)));
  return {
    document: {
      openapi: "3.1.0",
      info,
      paths: Object.fromEntries(paths.map(([path, operations]) => [path, Object.fromEntries(operations)])),
      components: defined({
        schemas: components.schemas(),
        securitySchemes: schemes.length > 0 ? Object.fromEntries(schemes) : undefined,
      }),
    },
    operations: paths.flatMap(([, operations]) => operations).length,
    leftOut: [
      ...new Set(contracts.flatMap(({ contract }) => exchangesOf(contract).map(({ request }) => placeOf(request)))),
    ].filter((place) => !exported.has(place)),
  };
}
