import type { Contract } from "../../../contract/contract";
import { diagnosticText } from "../../../contract/diagnostic";
import { toHeaderMap } from "../../../http/message";
import type { JsonObject } from "../../../json/value";
import { METHODS } from "../../../openapi/reading/description";
import type { PlannedExchange } from "../../../plan/plan";
import { isPromise, promisesOf, resolverAfter } from "../../../plan/plan";
import { plansOf } from "../../../plan/planner";
import type { Project } from "../../../project/project";
import { Secrets } from "../../../secrets/secrets";
import { learnWrittenSecrets } from "../../../secrets/written-secrets";
import { freeName } from "../../../text/names";
import { endpointsOf, operationIdOf } from "./endpoints";
import { defined } from "./merging";
import type { ExportedExchange } from "./operation";
import { operationOf } from "./operation";
import { exportRequest } from "./requests";
import { exportResponse } from "./responses";
import { Sampler } from "./samples";
import { webhooksOf } from "./webhooks";
export interface Exported {
  document: JsonObject;
  operations: number;
  /** The places of the requests that OpenAPI cannot hold. */
  leftOut: string[];
}

/** The contracts as OpenAPI 3.1. It throws the first mistake in them. */
export function exportContracts(contracts: Contract[], project: Project, info: JsonObject): Exported {
  const plans = plansOf(contracts, project);
  const [mistake] = plans.flatMap(({ diagnostics }) => diagnostics);
  if (mistake) throw new Error(diagnosticText(mistake));
  const secrets = new Secrets(project.settings.redact);
  secrets.learnHeaders(toHeaderMap(Object.entries(project.settings.headers)));
  for (const { steps } of contracts) learnWrittenSecrets(steps, secrets);

  const sampler = new Sampler(secrets);
  const exchanges = plans.flatMap(promisesOf).filter(({ route }) => METHODS.includes(route.method.toLowerCase()));
  const [ids, schemes] = [new Set<string>(), new Map<string, JsonObject>()];
  const paths = endpointsOf(exchanges, secrets).map((endpoint) => {
    const operations = METHODS.flatMap((method) => {
      const calls = endpoint.exchanges
        .filter(({ route }) => route.method.toLowerCase() === method)
        .map(
          (exchange): ExportedExchange => ({
            exchange,
            request: exportRequest(exchange, sampler),
            response: exportResponse(exchange.response, resolverAfter(exchange), sampler),
          }),
        );
      if (calls.length === 0) return [];
      for (const [name, scheme] of calls.flatMap(({ request }) => [...request.security])) schemes.set(name, scheme);
      const operationId = freeName(operationIdOf(method, endpoint.path), (id) => ids.has(id));
      ids.add(operationId);
      return [[method, { operationId, ...operationOf(calls, endpoint, sampler) }] as const];
    });
    return [endpoint.path, Object.fromEntries(operations)] as const;
  });

  const webhooks = webhooksOf(plans, sampler);

  const placeOf = ({ step }: PlannedExchange): string => `${step.file}:${step.line}`;
  const exported = new Set(exchanges.map(placeOf));
  return {
    document: defined({
      openapi: "3.1.0",
      info,
      paths: Object.fromEntries(paths),
      webhooks,
      components: defined({
        schemas: sampler.components.schemas(),
        securitySchemes: schemes.size > 0 ? Object.fromEntries(schemes) : undefined,
      }),
    }),
    operations: ids.size,
    leftOut: [...new Set(plans.flatMap((plan) => plan.exchanges.filter(isPromise).map(placeOf)))].filter(
      (place) => !exported.has(place),
    ),
  };
}
