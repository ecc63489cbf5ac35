import type { ActionOf } from "../../contract/action";
import { linksIn, toHeaderMap } from "../../http/message";
import { parseHttpUrl } from "../../http/url";
import { describeValue, quoteString } from "../../json/print";
import type { Source } from "../../template/syntax/source";
import { didYouMean } from "../../text/suggest";
import { series } from "../../text/words";
import type { Checking } from "../checks/checking";
import { responseHeader } from "../checks/headers";
import { selectFromBody } from "../checks/subject";
import type { Conversation } from "../exchanges/conversation";
import { fail } from "../exchanges/failure";
import { addressOf } from "./address";
import { prepareRequest } from "./bodies";
import type { SetUps } from "./set-ups";

export async function sendRequest(
  setUps: SetUps,
  { method, url, session, headers: written, body, poll }: ActionOf<"send">,
): Promise<void> {
  const { conversation, scope } = setUps;
  const identity = session && (await setUps.session(session.text));
  const [headers, address] = [written && toHeaderMap(scope.pairs(written)), addressOf(scope, url)];
  if (body) prepareRequest(scope, conversation.draft, { kind: "addBody", body }, headers);
  if (poll) prepareRequest(scope, conversation.draft, { kind: "addPolling", ...poll });
  await conversation.send({ method, ...address, identity, headers, isGraphql: body?.form === "graphql" });
}

function linkAt(checking: Checking, path: Source): string {
  const { value, name, query } = selectFromBody(checking, path);
  const link = !query?.singular && Array.isArray(value) && value.length === 1 ? value[0] : value;
  if (typeof link === "string") return link;
  const found = describeValue(checking.masks().value(value));
  return fail(`${checking.exchange.summary}, but ${name} is ${found}, not a link.`);
}

function linkFor(checking: Checking, written: Source): string {
  const { exchange, scope } = checking;
  responseHeader(checking, "Link");
  const [links, relation] = [linksIn(exchange.response.headers), scope.text(written)];
  const advice = (): string =>
    didYouMean(relation, links.keys()) ?? `It has ${series([...links.keys()], "and") || "none"}.`;
  return (
    links.get(relation.toLowerCase()) ??
    fail(`${exchange.summary}, but its Link header has no relation ${quoteString(relation)}. ${advice()}`)
  );
}

export function followLink(
  conversation: Conversation,
  checking: Checking,
  { at, relation }: ActionOf<"follow">,
): Promise<void> {
  const pointedBy = checking.exchange;
  const link = at
    ? linkAt(checking, at)
    : relation
      ? linkFor(checking, relation)
      : (responseHeader(checking, "Location")[0] as string);
  const url = parseHttpUrl(link, pointedBy.response.url).href;
  const { identity, chosenAt } = pointedBy.circumstances;
  return conversation.send({ method: "GET", url, pointedBy, identity, chosenAt });
}
