import type { Pair } from "../../../contract/action";
import { type FeatureDraft, type Line, plain } from "../../../contract/draft";
import type { DataNode } from "../../../openapi/reading/data-node";
import { series } from "../../../text/words";
import { onOneLine } from "../common/data";
import type { Secrets } from "../common/secrets";
import { descriptionOf, nameOf } from "./collection";
import type { Exchange } from "./exchange";
import { chainsOf, isSame, mayChange, type Shared, scenarioOf } from "./scenarios";

const NEWMANS_ACCEPT: Pair = [plain("Accept"), plain("*/*")];
const MOST_NAMED = 3;

const folderOf = (exchange?: Exchange): DataNode | undefined => exchange?.item.lineage.at(-2);
const isNamesake = ([left]: Pair, [right]: Pair): boolean => left.text.toLowerCase() === right.text.toLowerCase();

/** The headers and credentials that all of these requests send, and that no script changes. */
function sharedBy(exchanges: Exchange[]): Shared {
  const written = new Set(exchanges.flatMap(({ usage }) => [...usage.written]));
  const [first] = exchanges;
  const isEverywhere = (header: Pair): boolean =>
    exchanges.every(({ send }) =>
      isSame(
        send?.headers.filter((other) => isNamesake(header, other)),
        [header],
      ),
    );
  const headers = (first?.send?.headers ?? []).filter((header) => isEverywhere(header) && !mayChange(header, written));
  const hasOneLogin = exchanges.every(({ login }) => isSame(login, first?.login)) && !mayChange(first?.login, written);
  return {
    headers: headers.some((header) => isNamesake(header, NEWMANS_ACCEPT)) ? headers : [NEWMANS_ACCEPT, ...headers],
    login: hasOneLogin ? first?.login : undefined,
  };
}

/** The variables of the collection and the environment that these requests read. */
function givenTo(exchanges: Exchange[]): Line[] {
  const read = [...new Set(exchanges.flatMap(({ usage }) => [...usage.read]))].filter(
    ({ writer }) => writer === undefined,
  );
  const cells = read.flatMap(({ name = "", value }): Pair[] =>
    value === undefined ? [] : [[plain(name), { text: onOneLine(value) }]],
  );
  const secrets = new Map(read.flatMap(({ name = "", outside }) => (outside ? [[name, outside]] : [])));
  const [only, other] = cells;
  return [
    ...(other
      ? [{ kind: "setVariables", cells } as const]
      : only
        ? [{ kind: "setVariable", name: only[0], template: only[1] } as const]
        : []),
    ...Array.from(
      secrets,
      ([name, outside]): Line => ({ kind: "setSecret", name: plain(name), value: { text: `\${${outside}}` } }),
    ),
  ];
}

function titleOf(exchanges: Exchange[]): string {
  const paths = exchanges.map(({ item: { lineage } }) => lineage.slice(1, -1).map(nameOf).join(" / "));
  const names = [...new Set(paths)].filter(Boolean);
  const collection = nameOf(exchanges[0]?.item.lineage[0] as DataNode) || "Requests";
  return names.length === 0 || names.length > MOST_NAMED ? collection : series(names, "and");
}

function featureOf(chains: Exchange[][], secrets: Secrets): FeatureDraft {
  const exchanges = chains.flat();
  const shared = sharedBy(exchanges);
  const folders = [...new Set(exchanges.map(folderOf))];
  return {
    name: secrets.prose(titleOf(exchanges)),
    description: secrets.prose(
      folders
        .flatMap((folder) => (folder && descriptionOf(folder.has("info") ? folder.get("info") : folder)) || [])
        .join("\n\n"),
    ),
    background: [
      { kind: "setRedirects", follow: true },
      ...givenTo(exchanges),
      { kind: "setHeaders", headers: shared.headers },
      ...(shared.login ? [shared.login] : []),
    ],
    scenarios: chains.map((chain) => scenarioOf(chain, shared, secrets)),
  };
}

/** A feature for each folder, or for the folders that one scenario runs through. */
export function featuresOf(exchanges: Exchange[], secrets: Secrets): FeatureDraft[] {
  const groups: Exchange[][][] = [];
  for (const chain of chainsOf(exchanges)) {
    const group = groups.at(-1);
    if (group && folderOf(group.at(-1)?.at(-1)) === folderOf(chain[0])) group.push(chain);
    else groups.push([chain]);
  }
  return groups.map((chains) => featureOf(chains, secrets));
}
