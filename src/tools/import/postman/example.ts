import type { Check } from "../../../contract/action";
import type { DataNode } from "../../../openapi/reading/data-node";
import { recordText } from "../../../template/edit/text";
import { recordExample } from "../../../template/infer/recorder";
import { isCredentialName } from "../../../text/credentials";
import { jsonIn } from "../common/files";
import { type Item, listOf } from "./collection";
import type { Context } from "./context";

export const statusOf = (example: DataNode): number => Number(example.get("code").text ?? 200) || 200;

/** The saved response that this very request should get. `allowed` are the statuses that its tests allow. */
export function exampleOf({ part, request }: Item, allowed: number[] | undefined): DataNode | undefined {
  const sent = (from: DataNode): string =>
    `${from.get("url").text ?? from.get("url").get("raw").text} ${from.get("body").get("raw").text ?? ""}`;
  const isSame = (example: DataNode): boolean =>
    !example.has("originalRequest") || sent(example.get("originalRequest")) === sent(request);
  const examples = listOf(part.get("response")).filter((example) => example.has("code") || example.has("body"));
  const fitting = examples.filter((example) => allowed?.includes(statusOf(example)) ?? statusOf(example) < 300);
  // A redirect is followed, so it is not what the checks see.
  const failures = allowed ? [] : examples.filter((example) => statusOf(example) >= 400);
  return fitting.find(isSame) ?? fitting[0] ?? failures.find(isSame);
}

/** Undefined if the example has no body to promise. */
export function templateOfExample({ secrets, options, variables }: Context, example: DataNode): Check | undefined {
  const text = example.get("body").text ?? "";
  const body = jsonIn(text);
  if (body === undefined) {
    const recorded = recordText(secrets.prose(text).replace(/\$\{env\.\w+\}/g, "..."));
    return recorded === undefined ? undefined : { kind: "expectText", text: { text: recorded } };
  }
  const discretion = {
    isWithheld: isCredentialName,
    isPrivate: (value: string) => secrets.isIn(value) || variables.withoutAddress(value) !== value,
  };
  return {
    kind: "expectBody",
    template: { text: recordExample(body, discretion, statusOf(example)) },
    partial: options.open,
  };
}
