import { asText } from "../../../json/print";
import type { DataNode } from "../../../openapi/reading/data-node";
import { wordsOf } from "../../../text/names";
import { type MarkedText, mark, variablesIn } from "../common/marked-text";
import { tryTo, untranslatable } from "../common/pending";
import { PLACEHOLDER } from "../common/secrets";
import { entriesOf, type Item, listOf, textOf } from "./collection";
import type { Context, Suite } from "./context";

export interface Target {
  url: MarkedText;
  login?: [user: MarkedText, password: MarkedText];
  /** A variable in it holds more than one segment or value, and must not be percent-encoded. */
  isPasted: boolean;
}

const HEAD = /^(?:[^/?#]*:\/\/)?[^/?#]*/;
const LOGIN = /(?<=^|:\/\/)([^/?#:@]*):([^/?#]*)@/;
const PIECE_OF_URL = /^(?:path|url|uri|link|href|location|endpoint|route|query|params|next|self|ref)\d*$/i;

/** Newman builds a URL from its parts, and reads `raw` only if there are none. */
function writtenUrl({ secrets }: Suite, request: DataNode): MarkedText {
  const url = request.text === undefined ? request.get("url") : request;
  if (url.text !== undefined) return textOf(url).trim();
  if (!url.has("host") && !url.has("path")) return textOf(url.get("raw")).trim();
  const [protocol, port, login] = [textOf(url.get("protocol")), textOf(url.get("port")), url.get("auth")];
  const given = new Map(
    entriesOf(url.get("variable")).map(([key, value, part]) => [key || part.get("id").text, value]),
  );
  const path = listOf(url.get("path"))
    .map((segment) => textOf(segment.has("value") ? segment.get("value") : segment))
    .join("/")
    .replace(/(?<=^|\/):([^/.]+)/g, (found, name: string) => secrets.at(name, given.get(name) ?? "") || found);
  const query = entriesOf(url.get("query")).map(([name, value, part]) => {
    const key = name.replace(/[&#=]/g, encodeURIComponent);
    const text = secrets.at(name, value).replace(/[&#]/g, encodeURIComponent);
    return part.get("value").text === undefined ? key : `${key}=${text}`;
  });
  return [
    protocol && `${protocol}://`,
    login.has("user") ? `${textOf(login.get("user"))}:${textOf(login.get("password"))}@` : "",
    listOf(url.get("host")).map(textOf).join("."),
    port && `:${port}`,
    url.get("path").text?.startsWith("/") || path === "" ? path : `/${path}`,
    query.length > 0 ? `?${query.join("&")}` : "",
  ].join("");
}

/** A URL up to its path, which may follow a variable with no slash between. */
function writtenHead({ variables }: Suite, url: MarkedText): string {
  const [, first, key = "", next] = /^(\{\{([^{}]+)\}\})(?:\{\{([^{}]+)\}\}|\w)/.exec(url) ?? [];
  const [start = "", after = ""] = [key, next].map((each) =>
    first && each ? asText(variables.find(each).value ?? "") : "",
  );
  const isWhole = /^$|[^/]\/$/.test(start) || (next !== undefined && /^$|^\//.test(after) && !start.endsWith("//"));
  return first && isWhole ? first : (HEAD.exec(url)?.[0] ?? "");
}

/** The start of a URL, with the values that are known. A variable there may bring a prefix of the path. */
function split(suite: Suite, request: DataNode): { head: string; written: string; rest: MarkedText; login?: string[] } {
  const url = writtenUrl(suite, request).replace(/#.*/s, "");
  const written = writtenHead(suite, url);
  let head = written;
  for (let depth = 0; depth < 5; depth++)
    head = head.replace(PLACEHOLDER, (found, key: string) => asText(suite.variables.find(key).value || found));
  const login = LOGIN.exec(head)?.slice(1);
  const [, start = "", tail = ""] = /^(.*?)(\/*(?:\?.*)?)$/s.exec(head.replace(LOGIN, "")) ?? [];
  const hasScheme = /^\{\{|:\/\/|^$/.test(start);
  return { head: hasScheme ? start : `http://${start}`, written, rest: tail + url.slice(written.length), login };
}

const originOf = (head: string): string => HEAD.exec(head)?.[0] ?? "";

/** The address that most requests begin with. It holds `{{variables}}` if their values are not given. */
export function addressOf(collections: { suite: Suite; items: Item[] }[]): string | undefined {
  const heads = collections.flatMap(({ suite, items }) =>
    items.flatMap(({ request }) =>
      tryTo(
        () => split(suite, request).head || [],
        () => [],
      ),
    ),
  );
  const counts = new Map<string, number>();
  for (const origin of heads.map(originOf)) counts.set(origin, (counts.get(origin) ?? 0) + 1);
  const [[origin] = []] = [...counts].sort(([, left], [, right]) => right - left);
  const there = heads.filter((head) => originOf(head) === origin).sort((left, right) => left.length - right.length);
  const [shortest = ""] = there;
  const isPrefix = there.every((head) => `${head}/`.startsWith(`${shortest}/`));
  return isPrefix && !collections[0]?.suite.secrets.isIn(shortest) ? there[0] : origin;
}

export function targetOf(context: Context): Target {
  const { variables, secrets, item } = context;
  const { address } = variables;
  const { head, written, rest, login } = split(context, item.request);
  if (!head) untranslatable("this request has no URL");
  const paste = (text: MarkedText): MarkedText => variables.paste(text, (value) => /^[\w~-][\w.~ -]*$/.test(value));
  const keys = Array.from(written.matchAll(PLACEHOLDER), ([, key = ""]) => key);
  const isSaved = keys.some((key) => variables.find(key).writer !== undefined);
  const isAtApi = !isSaved && address !== undefined && `${head}/`.startsWith(`${address}/`);
  const isNamed = written === `{{${keys[0]}}}`;
  const elsewhere = (): MarkedText => {
    if (isSaved || head === `{{${keys[0]}}}`) return variables.paste(written);
    return mark(secrets.variable(isNamed ? written : `${originOf(head).replace(/.*:\/\//, "")} url`));
  };
  const path = paste(isAtApi ? head.slice(address.length) + rest : rest);
  return {
    url: isAtApi ? path.replace(/^(?![/\ufdd0])/, "/") : elsewhere() + path,
    login: login && [variables.paste(login[0] ?? ""), variables.paste(secrets.guard("password", login[1] ?? ""))],
    isPasted: variablesIn(path.replace(isAtApi ? /^\ufdd0.*?\ufdd1|=[^&]*/g : /=[^&]*/g, "")).some((name) =>
      PIECE_OF_URL.test(wordsOf(name).at(-1) ?? ""),
    ),
  };
}
