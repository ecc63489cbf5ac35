import type { Line } from "../../../contract/draft";
import { plain } from "../../../contract/draft";
import type { JsonObject } from "../../../json/value";
import type { Operation } from "../../../openapi/reading/description";
import { operationsAt } from "../../../openapi/reading/description";
import { resolved } from "../../../openapi/reading/references";
import { MergedSchema } from "../../../openapi/schema/merged";
import { ANYTHING } from "../../../openapi/templates/text";
import { mark } from "../common/marked-text";
import { isData, preferred } from "./content";
import type { ImportContext } from "./context";
import type { Variation } from "./request";

const LISTENER = "hook";
const WAIT_SECONDS = 10;

export const LISTEN: Line = { kind: "listen", name: plain(LISTENER) };

/** The steps that await a request which the API sends, and check it. */
export function awaitingLines({ method, body }: Operation, { writer }: ImportContext): Line[] {
  const content = preferred(body);
  const wait: Line = { kind: "awaitWebhook", listener: plain(LISTENER), method, seconds: WAIT_SECONDS };
  if (content && !isData(content))
    writer.reportUntranslated(content.node, `a webhook's body of ${content.mediaType} is not checked`);
  const text = content && isData(content) ? writer.templateOf(new MergedSchema([content.schema])) : ANYTHING;
  return text === ANYTHING
    ? [wait]
    : [wait, { kind: "expectReceived", check: { kind: "expectBody", template: { text } } }];
}

/** The callbacks whose address is a field of the request's body, each with the change that points it at the listener. */
export function callbacksOf(
  { node }: Operation,
  { writer }: ImportContext,
): { name: string; request: Operation; variation: Variation }[] {
  return node
    .get("callbacks")
    .entries()
    .flatMap(([name, callback]) =>
      resolved(callback)
        .entries()
        .flatMap(([address, item]) => {
          const field = /^\{\$request\.body#\/([^/}~]+)\}$/.exec(address)?.[1];
          if (field === undefined)
            writer.reportUntranslated(
              item,
              "this callback is not awaited, since its address is not a field of the request's body",
            );
          const changeBody = (body: JsonObject): JsonObject => ({ ...body, [String(field)]: mark(`${LISTENER}.url`) });
          return field === undefined
            ? []
            : operationsAt(address, item, node.file.main()).map((request) => ({
                name,
                request,
                variation: { changeBody },
              }));
        }),
    );
}

/** A description does not say what causes a webhook, so that step is left to a person. */
export function webhookLines(webhook: Operation, context: ImportContext): Line[] {
  context.writer.reportUntranslated(webhook.node, "the description does not say what makes the API send this webhook");
  const text = `Give the API the address \${${LISTENER}.url}, and do what makes it send this webhook.`;
  return [LISTEN, { kind: "pending", text: { text } }, ...awaitingLines(webhook, context)];
}
