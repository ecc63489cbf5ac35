import type { Action } from "../../../contract/action";
import { plain } from "../../../contract/draft";
import type { DataNode } from "../../../openapi/reading/data-node";
import type { Operation } from "../../../openapi/reading/description";
import { securitySchemesOf } from "../../../openapi/reading/description";
import { resolved } from "../../../openapi/reading/references";
import type { Source } from "../../../template/syntax/source";
import { isCredentialName } from "../../../text/credentials";

/** Where a credential goes, if not in a step of its own. */
export interface SentParameter {
  in: string;
  name: string;
  value: Source;
}

/** Every credential comes from the environment. */
export class Credentials {
  /** By what each is for. */
  private readonly variables = new Map<string, string>();

  constructor(private readonly reportUntranslated: (place: DataNode, what: string) => void) {}

  get names(): string[] {
    return [...this.variables.values()];
  }

  /** An ending such as `TOKEN` is added unless the name has one, so that none is a variable such as `PATH`. */
  variable(owner: string, ending: "TOKEN" | "KEY" | "USER" | "PASSWORD"): Source {
    const words = owner
      .replace(/([a-z\d])([A-Z])/g, "$1_$2")
      .toUpperCase()
      .match(/[A-Z\d]+/g) ?? ["API"];
    const isTelling = /^(?:TOKEN|KEY)$/.test(ending) && /(?:TOKEN|KEY|SECRET|PASSWORD)$/.test(words.join("_"));
    const stem = [...words, ...(isTelling ? [] : [ending])].join("_").replace(/^\d/, "API_$&");
    const key = `${ending} ${owner}`;
    for (let number = 1; !this.variables.has(key); number++) {
      const name = number === 1 ? stem : `${stem}_${number}`;
      if (!this.names.includes(name)) this.variables.set(key, name);
    }
    return { text: `\${env.${this.variables.get(key)}}` };
  }

  /** By the first way of signing in that steps can say, or none if the operation allows that. */
  of({ node }: Operation): { actions: Action[]; carried: SentParameter[] } {
    const root = node.file.main();
    const securitySchemes = securitySchemesOf(root);
    const ways = (node.has("security") ? node : root).get("security").items();
    const schemesOf = (way: DataNode): [string, DataNode][] =>
      way.entries().map(([name]) => [name, resolved(securitySchemes.get(name))]);
    const way =
      ways.find((each) => each.entries().length === 0) ??
      ways.find((each) => schemesOf(each).every(([, scheme]) => kindOf(scheme)));
    if (!way && ways[0])
      this.reportUntranslated(ways[0], "this way of signing in is not defined, or no step can say it");
    const [actions, carried]: [Action[], SentParameter[]] = [[], []];
    for (const [owner, scheme] of way ? schemesOf(way) : []) {
      const kind = kindOf(scheme);
      if (kind === "bearer") actions.push({ kind: "useBearer", token: this.variable(owner, "TOKEN") });
      if (kind === "basic")
        actions.push({
          kind: "useBasic",
          user: this.variable(owner, "USER"),
          password: this.variable(owner, "PASSWORD"),
        });
      if (kind !== "key") continue;
      const [name, value] = [
        scheme.get("name").text ?? scheme.get("name").expected("text"),
        this.variable(owner, "KEY"),
      ];
      // Only a name that is known for a credential is masked by itself.
      const secret = isCredentialName(name) ? undefined : `apiKey${carried.length > 0 ? carried.length + 1 : ""}`;
      if (secret) actions.push({ kind: "setSecret", name: plain(secret), value });
      carried.push({ in: scheme.get("in").text ?? "header", name, value: secret ? { text: `\${${secret}}` } : value });
    }
    return { actions, carried };
  }
}

function kindOf(scheme: DataNode): "basic" | "bearer" | "key" | undefined {
  const type = scheme.get(scheme.get("type").text === "http" ? "scheme" : "type").text?.toLowerCase();
  if (type === "bearer" || type === "oauth2" || type === "openidconnect") return "bearer";
  return type === "basic" ? type : type === "apikey" ? "key" : undefined;
}
