import type { ActionOf } from "../../contract/action";
import type { Location } from "../../contract/diagnostic";
import { linksIn, toHeaderMap } from "../../http/message";
import { parseHttpUrl } from "../../http/url";
import { describeValue, quoteString } from "../../json/print";
import type { Source } from "../../template/syntax/source";
import { didYouMean } from "../../text/suggest";
import { series } from "../../text/words";
import type { Checking } from "../checks/checking";
import { responseHeader } from "../checks/headers";
import { selectFromBody } from "../checks/subject";
import { failFor } from "../exchanges/failure";
import type { HttpSession, RequestSpec } from "../exchanges/http-session";
import { RequestBuilder } from "../exchanges/request-builder";
import { addressOf } from "./address";
import { prepareRequest } from "./bodies";
import { cleanUpOf } from "./clean-up";
import type { SetUps } from "./set-ups";

/** It adds the action's body and polling to `builder`. */
async function specOf(setUps: SetUps, builder: RequestBuilder, action: ActionOf<"send">): Promise<RequestSpec> {
  const [{ scope }, { method, url, session, headers: written, body, poll }] = [setUps, action];
  const identity = session && (await setUps.session(session.text));
  const [headers, address] = [written && toHeaderMap(scope.pairs(written)), addressOf(scope, url)];
  if (body) prepareRequest(scope, builder, { kind: "addBody", body }, headers);
  if (poll) prepareRequest(scope, builder, { kind: "addPolling", ...poll });
  return { method, ...address, identity, headers, isGraphql: body?.form === "graphql" };
}

export async function sendRequest(setUps: SetUps, action: ActionOf<"send">): Promise<void> {
  await setUps.http.send(await specOf(setUps, setUps.http.next, action));
}

export async function addCleanUp(setUps: SetUps, { request }: ActionOf<"cleanUp">, place?: Location): Promise<void> {
  const { http, scope } = setUps;
  const builder = new RequestBuilder(scope.project);
  const spec = await specOf(setUps, builder, request);
  http.state.stops.push(cleanUpOf(http, spec, builder, place));
}

function linkAt(checking: Checking, path: Source): string {
  const { value, name, query } = selectFromBody(checking, path);
  const link = !query?.singular && Array.isArray(value) && value.length === 1 ? value[0] : value;
  if (typeof link === "string") return link;
  const found = describeValue(checking.masks().value(value));
  return failFor(checking.exchange, `${name} is ${found}, not a link.`);
}

function linkFor(checking: Checking, written: Source): string {
  const { exchange, scope } = checking;
  responseHeader(checking, "Link");
  const [links, relation] = [linksIn(exchange.response.headers), scope.text(written)];
  const advice = (): string =>
    didYouMean(relation, links.keys()) ?? `It has ${series([...links.keys()], "and") || "none"}.`;
  return (
    links.get(relation.toLowerCase()) ??
    failFor(exchange, `its Link header has no relation ${quoteString(relation)}. ${advice()}`)
  );
}

export function followLink(http: HttpSession, checking: Checking, { at, relation }: ActionOf<"follow">): Promise<void> {
  const pointedBy = checking.exchange;
  const link = at
    ? linkAt(checking, at)
    : relation
      ? linkFor(checking, relation)
      : (responseHeader(checking, "Location")[0] as string);
  const url = parseHttpUrl(link, pointedBy.response.url).href;
  const { identity, chosenAt } = pointedBy.context;
  return http.send({ method: "GET", url, pointedBy, identity, chosenAt });
}
