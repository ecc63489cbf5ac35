import type { Action, HeaderRule } from "../../../contract/action";
import type { Step } from "../../../contract/contract";
import { promiseOf } from "../../../contract/promise";
import type { Segment } from "../../../json/path";
import { parseQuery } from "../../../json/query";
import type { Field, Node } from "../../../template/bind/tree";
import { anything } from "../../../template/ops/build";
import { opened } from "../../../template/ops/open";
import { isEmptyTemplate } from "../../../template/syntax/parser";
import type { Source } from "../../../template/syntax/source";
import type { Aspect, Reading } from "./exchange";
import { quoted } from "./variables";

export const BODY: Aspect = { key: "body", subject: "The response's body", path: "$", lost: "no-longer-promised" };
const EMPTY = absent(BODY);
const MOST_ITEMS_LISTED = 10_000;

export function statusIn(action: Action): string | undefined {
  return "status" in action ? action.status.text : undefined;
}

/** What one step promises. */
export function aspectsOf({ action, written }: Step, reading: Reading): Aspect[] {
  const { definitions, envelope, bind, digestOf } = reading;
  const promise = promiseOf(action, definitions, envelope);
  const ofBody = (): Aspect[] => {
    if (!promise || isEmptyTemplate(promise.template)) return [];
    const template = bind(promise.template, promise.at);
    return [inBody(promise.at, promise.partial ? opened(template) : template)];
  };
  const ofHeaders = (rules: HeaderRule[]): Aspect[] =>
    rules.map(({ name, value, isTemplate }) => named("header", name, bind(isTemplate ? value : quoted(value))));
  const like = (source: Source): Aspect => text(bind({ text: `Text(${JSON.stringify(source.text.trim())})` }));
  const any = (): Node => bind({ text: "Wildcard" });
  /** For what is compared only as it is written. */
  const verbatim = (more = ""): Aspect[] => [
    { key: JSON.stringify([written, more]), subject: `The step “${written.text}”`, path: "", lost: "step-gone" },
  ];

  switch (action.kind) {
    case "expectBody":
    case "expectBodyFile":
    case "shellJson":
      return ofBody();
    case "expectResponse":
      return [
        ...ofHeaders(action.headers),
        ...(promise ? ofBody() : [action.body.text.trim() ? like(action.body) : EMPTY]),
      ];
    case "expectPresence":
      return [inBody(action.at, any(), action.present ? "required" : "absent")];
    case "expectCount": {
      const [item, length] = [any(), Number(action.count.text)];
      if (!(length <= MOST_ITEMS_LISTED)) return verbatim();
      return [inBody(action.at, { kind: "array", items: Array(length).fill(item), gaps: [], at: item.at })];
    }
    case "expectEmpty":
      return [EMPTY];
    case "expectHeaders":
      return ofHeaders(action.headers);
    case "expectHeaderPresence": {
      const header = named("header", action.name, any());
      return [action.present ? header : absent(header)];
    }
    case "expectCookie":
      return [named("cookie", action.name, bind(action.template))];
    case "expectText":
      return [like(action.text)];
    case "expectTextTemplate":
      return [text(bind(action.template))];
    case "expectDuration": {
      const template = bind({ text: `Wildcard(Number, { max: ${action.milliseconds} })` });
      return [
        { key: "time", subject: "The time in milliseconds", path: "", template, lost: "unchecked", isMinor: true },
      ];
    }
    case "expectBytes":
      return verbatim(digestOf(action.file));
    case "expectStatus":
    case "saveValue":
    case "saveHeader":
    case "saveResponse":
    case "shellRun":
      return [];
    default:
      return verbatim();
  }
}

function named(noun: string, { text: path }: Source, template: Node): Aspect {
  return {
    key: `${noun} ${path.toLowerCase()}`,
    subject: `The ${noun} ${path}`,
    path,
    template,
    lost: "no-longer-promised",
  };
}

function text(template: Node): Aspect {
  return { key: "text", subject: "The text of the response", path: "", template, lost: "no-longer-promised" };
}

function absent({ key, subject, path }: Aspect): Aspect {
  return { key: `no ${key}`, subject, path, lost: "no-longer-absent" };
}

/** A check of one place joins the template of the whole body, so that it does not matter which step makes it. */
function inBody(at: Source | undefined, template: Node, presence: Field["presence"] = "required"): Aspect {
  const query = at?.text.includes("${") ? undefined : parseQuery(at?.text ?? "$");
  const whole = query?.singular && placed(template, query.singular, presence);
  if (whole) return { ...BODY, template: whole };
  const path = query?.text ?? `${at?.text}`;
  const aspect: Aspect = { key: `at ${path}`, subject: `What is at ${path}`, path, template, lost: "unchecked" };
  return presence === "absent" ? absent(aspect) : aspect;
}

/** The template of a whole body that has `inner` at a path. Undefined where no template can say that. */
function placed(inner: Node, [first, ...rest]: Segment[], presence: Field["presence"]): Node | undefined {
  if (first === undefined) return presence === "absent" ? undefined : inner;
  const [node, { at }] = [rest.length === 0 ? inner : placed(inner, rest, presence), inner];
  if (!node) return undefined;
  if (typeof first === "string") {
    const field: Field = {
      key: first,
      node,
      presence: presence === "absent" && rest.length > 0 ? "optional" : presence,
    };
    return { kind: "object", fields: [field], others: "any", at };
  }
  if (presence === "absent" || Math.abs(first) > MOST_ITEMS_LISTED) return undefined;
  const others: Node[] = Array(first < 0 ? -first - 1 : first).fill(anything(at));
  return first < 0
    ? { kind: "array", items: [node, ...others], gaps: [0], at }
    : { kind: "array", items: [...others, node], gaps: [first + 1], at };
}
