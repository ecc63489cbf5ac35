import type { Pair } from "../../../contract/action";
import type { Line, ScenarioDraft } from "../../../contract/draft";
import { isCredentialName } from "../../../text/credentials";
import type { Secrets } from "../common/secrets";
import type { Login } from "./auth";
import { descriptionOf } from "./collection";
import type { Exchange } from "./exchange";

/** What the background has arranged. */
export interface Shared {
  headers: Pair[];
  login?: Login;
}

export const isSame = (left: unknown, right: unknown): boolean => JSON.stringify(left) === JSON.stringify(right);

/** Whether the steps may say something else by the time that they are used again. */
export function mayChange(steps: unknown, written: Iterable<string>): boolean {
  const text = JSON.stringify(steps ?? null);
  return ["random.uuid", "now", ...written].some((name) => text.includes(`\${${name}}`));
}

const hasCredentials = ({ login, send }: Exchange): boolean =>
  Boolean(login || send?.headers.some(([{ text }]) => isCredentialName(text) && !/[cx]srf|cookie/i.test(text)));

/** Cuts the run wherever no later request needs an earlier one, for a variable, a cookie or a jump. */
export function chainsOf(exchanges: Exchange[]): Exchange[][] {
  const jump = exchanges.find(({ jumps }) => jumps)?.item.index;
  const cookie = exchanges.find(({ maySetCookie }) => maySetCookie)?.item.index;
  const starts: number[] = [];
  for (const exchange of exchanges) {
    const { index } = exchange.item;
    const needed = [
      jump,
      hasCredentials(exchange) ? undefined : cookie,
      ...Array.from(exchange.usage.read, ({ writer }) => writer),
    ];
    const earliest = Math.min(index, ...needed.flatMap((each) => each ?? []));
    while ((starts.at(-1) ?? -1) > earliest) starts.pop();
    if (earliest === index) starts.push(index);
  }
  return starts.map((start, index) => exchanges.slice(start, starts[index + 1]));
}

export function scenarioOf(chain: Exchange[], shared: Shared, secrets: Secrets): ScenarioDraft {
  const titleOf = ({ item, send }: Exchange): string =>
    secrets.prose(item.name) || `${send?.method ?? "Request"} ${send?.url.text ?? ""}`;
  const about = ({ item }: Exchange): string =>
    secrets.prose(descriptionOf(item.request) ?? descriptionOf(item.part) ?? "").trim();
  let [login, follows, trustsAny] = [shared.login, true, false];
  let writtenSince: string[] = [];
  const lines = chain.flatMap((exchange): Line[] => {
    const { send, usage } = exchange;
    const changes: Line[] = [];
    if (exchange.follows !== follows) changes.push({ kind: "setRedirects", follow: exchange.follows });
    if (exchange.trustsAny && !trustsAny) changes.push({ kind: "trustAnyCertificate" });
    if (!isSame(exchange.login, login) || mayChange(login, [...writtenSince, ...usage.written])) {
      changes.push(exchange.login ?? { kind: "withholdHeader", name: { text: "Authorization" } });
      writtenSince = [];
    }
    writtenSince = exchange.login ? [...writtenSince, ...usage.written] : [];
    [login, follows, trustsAny] = [exchange.login, exchange.follows, trustsAny || exchange.trustsAny];
    const headers = send?.headers.filter((header) => !shared.headers.some((other) => isSame(header, other)));
    const heading = [titleOf(exchange), about(exchange)].join("\n").trim();
    return [
      ...(chain.length > 1 ? [{ kind: "comment", text: heading, isHeading: true } as const] : []),
      ...exchange.setUp,
      ...changes,
      ...exchange.before,
      ...(send ? [{ ...send, headers: headers?.[0] && headers }] : []),
      ...exchange.after,
    ];
  });
  const [first, last] = [chain[0], chain.at(-1)] as [Exchange, Exchange];
  if (first === last) return { name: titleOf(first), description: about(first), lines };
  return { name: `From "${titleOf(first)}" to "${titleOf(last)}"`, lines };
}
