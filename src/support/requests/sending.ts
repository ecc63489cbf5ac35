import type { ActionOf } from "../../contract/action";
import { toHeaderMap } from "../../http/message";
import { encodeInUrl, parseHttpUrl } from "../../http/url";
import { describeValue } from "../../json/print";
import type { Source } from "../../template/source";
import { interpolate } from "../../template/variables";
import type { Checking } from "../checks/checking";
import { responseHeader } from "../checks/headers";
import { selectFromBody } from "../checks/subject";
import type { Conversation, Order } from "../exchanges/conversation";
import type { Exchange } from "../exchanges/exchange";
import { fail } from "../exchanges/failure";
import type { Scope } from "../values/scope";
import { prepareRequest } from "./bodies";
import type { SetUps } from "./set-ups";

function addressOf({ variables }: Scope, written: Source): Pick<Order, "url" | "writtenUrl" | "pointedBy"> {
  let pointedBy: Exchange | undefined;
  const url = interpolate(written, variables, (text, before, name) => {
    const choosesHost = !before.replace("://", "").includes("/");
    if (choosesHost) pointedBy ??= variables.originOf(name);
    return encodeInUrl(text, before);
  });
  return { url, writtenUrl: written.text.startsWith("${") ? undefined : written.text, pointedBy };
}

export async function sendRequest(
  setUps: SetUps,
  { method, url, session, headers: written, body, poll }: ActionOf<"send">,
): Promise<void> {
  const { conversation, scope } = setUps;
  const identity = session && (await setUps.session(session.text));
  const [headers, address] = [written && toHeaderMap(scope.pairs(written)), addressOf(scope, url)];
  if (body) prepareRequest(scope, conversation.draft, { kind: "addBody", body }, headers);
  if (poll) prepareRequest(scope, conversation.draft, { kind: "addPolling", ...poll });
  await conversation.send({ method, ...address, identity, headers });
}

function linkAt(checking: Checking, path: Source): string {
  const { value, name, query } = selectFromBody(checking, path);
  const link = !query?.singular && Array.isArray(value) && value.length === 1 ? value[0] : value;
  if (typeof link === "string") return link;
  const found = describeValue(checking.masks().value(value));
  return fail(`${checking.exchange.summary}, but ${name} is ${found}, not a link.`);
}

export function followLink(conversation: Conversation, checking: Checking, { at }: ActionOf<"follow">): Promise<void> {
  const pointedBy = checking.exchange;
  const link = at ? linkAt(checking, at) : (responseHeader(checking, "Location")[0] as string);
  const url = parseHttpUrl(link, pointedBy.response.url).href;
  return conversation.send({ method: "GET", url, pointedBy, identity: pointedBy.circumstances.identity });
}
