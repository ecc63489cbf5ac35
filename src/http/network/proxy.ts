import { BlockList, isIP } from "node:net";
import { unescape as percentDecode } from "node:querystring";
import { TransferError } from "../causes";
import { basicCredentials, hostOf, isAbsolute, portOf } from "../url";

const variable = (name: string): string | undefined => process.env[name] || process.env[name.toUpperCase()];

/** An undefined `setting` follows the environment, and false goes direct. */
export function proxyFor(url: URL, setting: string | false | undefined): URL | undefined {
  const written = setting ?? ((url.protocol === "https:" && variable("https_proxy")) || variable("http_proxy"));
  if (!written) return undefined;
  const exemptions = variable("no_proxy")
    ?.toLowerCase()
    .match(/[^\s,]+/g);
  if (exemptions?.some((entry) => exempts(entry, url))) return undefined;
  const proxy = URL.parse(isAbsolute(written) ? written : `http://${written}`);
  if (proxy && /^https?:$/.test(proxy.protocol)) return proxy;
  throw new TransferError(
    "the proxy's address is not an HTTP one. Write HTTP_PROXY, HTTPS_PROXY or the proxy setting like http://proxy:8080",
  );
}

export function proxyLogin({ username, password }: URL): Record<string, string> {
  if (!username && !password) return {};
  return { "proxy-authorization": basicCredentials(percentDecode(username), percentDecode(password)) };
}

export function proxyRefusal(proxy: URL, status: number | undefined): TransferError {
  const advice = status === 407 ? " Give its login in its address, like http://user:password@proxy:8080" : "";
  return new TransferError(`the proxy ${proxy.host} answered ${status} and did not pass the request on.${advice}`);
}

/** An entry of NO_PROXY is `*`, a domain, an address or a CIDR range, perhaps with a port. */
function exempts(entry: string, url: URL): boolean {
  const [, name = entry, port] = /^(\[.*\]|[^:]*):(\d+)$/.exec(entry) ?? [];
  if (port && Number(port) !== portOf(url)) return false;
  const host = hostOf(url);
  const [address = "", bits] = name.replace(/[[\]]/g, "").split("/");
  if (!isIP(address)) return name === "*" || `.${host}`.endsWith(name.replace(/^(?:\*?\.)?/, "."));
  const [family, allBits] = isIP(address) === 6 ? (["ipv6", 128] as const) : (["ipv4", 32] as const);
  const prefix = bits === undefined ? allBits : /^\d+$/.test(bits) ? Number(bits) : Number.NaN;
  if (!(prefix <= allBits)) return false;
  const range = new BlockList();
  range.addSubnet(address, prefix, family);
  return range.check(host, family);
}
