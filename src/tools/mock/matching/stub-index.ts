import type { Json } from "../../../json/value";
import { fingerprint, isObject, isScalar } from "../../../json/value";
import { addTo, getOrAdd } from "../../../text/group-by";
import type { MockRequest } from "../request";
import { RouteTree } from "../route-tree";
import type { Stub } from "../stub";
import { isRefusal, markersOf } from "../stub";

/** The stubs of one method and pattern. */
interface RouteStubs {
  /** Those whose request is always the same, by that request. */
  exact: Map<string, Stub[]>;
  /** Those that another request may be like. Of many that differ only in their values, a few will do. */
  typical: Stub[];
  /** How many stubs have each outline: a status, a number of earlier requests, and the names in the request. */
  outlines: Map<string, number>;
  /** Some contract goes on after a request here. */
  leadsOn?: boolean;
}

const MOST_ALIKE = 8;

export const keyOfRequest = ({ method, parts: { path, query, body = null } }: MockRequest): string =>
  method + fingerprint([path, query, body]);

function namesIn(value: Json | undefined): string[] {
  if (value === undefined || isScalar(value)) return [];
  return [...(isObject(value) ? Object.keys(value) : []), ...Object.values(value).flatMap(namesIn)];
}

/** Finds the stubs that may answer a request. */
export class StubIndex {
  private readonly routes = new RouteTree<RouteStubs>();
  /** By pattern: the names in the bodies of its successes, of any method. */
  private readonly fields = new Map<string, Set<string>>();
  private readonly keys = new Set<string>();

  add(stub: Stub): void {
    if (this.keys.has(stub.key)) return;
    this.keys.add(stub.key);
    const { call, reply, earlier, pattern } = stub;
    const [route, fields] = [this.routeOf(stub), getOrAdd(this.fields, pattern.join(), () => new Set<string>())];
    for (const step of earlier) this.routeOf(step).leadsOn = true;
    if (!isRefusal(reply)) for (const name of namesIn([call.parts.body ?? null, reply.body ?? null])) fields.add(name);
    const [key, markers] = [keyOfRequest(call), markersOf(stub)];
    if (markers.some((marker) => key.includes(marker))) return void route.typical.push(stub);
    addTo(route.exact, key, stub);
    const outline = String([reply.status, earlier.length, namesIn(call.parts)]);
    const alike = route.outlines.get(outline) ?? 0;
    route.outlines.set(outline, alike + 1);
    if (alike < MOST_ALIKE * (isRefusal(reply) ? 4 : 1)) route.typical.push(stub);
  }

  find(call: MockRequest): Stub[] {
    const routes = this.routes.find([call.method, ...call.parts.path]);
    const key = routes.length > 0 ? keyOfRequest(call) : "";
    return [...new Set(routes.flatMap(({ exact, typical }) => [...(exact.get(key) ?? []), ...typical]))];
  }

  knowsField({ pattern }: Stub, name: unknown): boolean {
    return this.fields.get(pattern.join())?.has(String(name)) === true;
  }

  leadsOn(stub: Stub): boolean {
    return this.routeOf(stub).leadsOn === true;
  }

  private routeOf({ call, pattern }: Stub): RouteStubs {
    return this.routes.at([call.method, ...pattern], () => ({ exact: new Map(), typical: [], outlines: new Map() }));
  }
}
