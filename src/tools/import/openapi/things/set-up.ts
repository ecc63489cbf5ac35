import type { Line } from "../../../../contract/draft";
import { plain } from "../../../../contract/draft";
import { formatPath } from "../../../../json/path";
import type { Operation } from "../../../../openapi/reading/description";
import { MergedSchema } from "../../../../openapi/schema/merged";
import { lowerCaseWords } from "../../../../text/names";
import type { MarkedText } from "../../common/marked-text";
import { sourceOf } from "../../common/marked-text";
import { preferred, successOf } from "../content";
import type { ImportContext } from "../context";
import { pathOfRequest, requestLines } from "../request";
import type { KeyValue, Needs } from "./needs";
import { patternOfPath } from "./paths";
import type { Producer } from "./producers";
import { ifReadable, thingIn } from "./producers";
import { uniqueText } from "./unique";

/** The steps that make all that an operation needs. */
export function givenLines(needs: Needs, context: ImportContext): Line[] {
  const { finder, names } = context;
  const needsOf = (producer: Producer): Producer[] => finder.of(producer.operation).things;
  const made = new Set<Producer>();
  const lines: Line[] = [];
  for (const last of needs.things.filter((thing) => !needs.things.some((other) => needsOf(other).includes(thing)))) {
    const chain = [...needsOf(last), last];
    // A defined step makes its own parents, so a second thing below the same parent is written out.
    if (chain.some((each) => made.has(each)))
      lines.push(...chain.filter((each) => !made.has(each)).flatMap((each) => asSetUp(makingLines(each, context))));
    else lines.push({ kind: "call", definition: names.stepOf(last), args: [] });
    for (const each of chain) made.add(each);
  }
  const usesValues = givenPathsOf(needs, context).length > 0;
  return usesValues ? [{ kind: "call", definition: names.valuesStep, args: [] }, ...lines] : lines;
}

/** The paths of the things that a request and its set-up name by a variable, since nothing makes them. */
function givenPathsOf(needs: Needs, { finder }: Pick<ImportContext, "finder">): string[] {
  return [needs, ...needs.things.map(({ operation }) => finder.of(operation))].flatMap(({ parameters }) =>
    [...parameters.values()].flatMap((key) => ("group" in key ? [key.group.item] : [])),
  );
}

export const asSetUp = (lines: Line[]): Line[] =>
  lines.map((line) => (line.kind === "comment" ? line : { ...line, isSetUp: true }));

/** Only the status is checked, so that a fault in the body fails the operation's own scenario and no other. */
export function makingLines({ operation }: Producer, context: ImportContext): Line[] {
  const lines = requestLines(operation, context).filter(({ kind }) => kind !== "comment");
  return [...lines, { kind: "expectStatus", status: plain("2xx") }, ...saveAndCleanUpLines(operation, context, true)];
}

/** The steps that save what a request has made, and remove it afterwards. With `isNeeded`, it is saved in any case. */
export function saveAndCleanUpLines(operation: Operation, context: ImportContext, isNeeded = false): Line[] {
  const { finder, names } = context;
  const [needs, producer] = [finder.of(operation), finder.producerAt(operation)];
  if (producer?.made) {
    const removal = removalOf(producer, needs, context);
    const at = plain(formatPath(producer.made.at));
    return isNeeded || removal.length > 0
      ? [{ kind: "saveValue", at, name: plain(names.variableOf(producer)) }, ...removal]
      : [];
  }
  if (producer || addsMembership(operation, context))
    return cleanUpLines(finder.producers.at("DELETE", operation.path), pathOfRequest(operation, context), context);
  const renamed = renamingField(operation, needs);
  if (!renamed || !needs.subject) return [];
  const path = pathOfRequest(operation, context)
    .split("/")
    .slice(0, needs.subject.group.item.split("/").length - 1);
  const removal =
    finder.producers.at("DELETE", needs.subject.group.item) ?? deleteOf(needs.subject.source.producer, context);
  const own =
    removal && patternOfPath(removal.path) === needs.subject.group.item
      ? path.join("/")
      : removal?.path.replace(/\/[^/]*$/, "");
  return own?.includes("{") ? [] : cleanUpLines(removal, `${own}/${uniqueText(renamed)}`, context);
}

/** A PUT that a DELETE on the same path undoes, such as adding a member to a team. */
export function addsMembership(operation: Operation, { finder }: ImportContext): boolean {
  const { subject, isOwn } = finder.of(operation);
  const removal = finder.producers.at("DELETE", operation.path);
  if (operation.method !== "PUT" || !isOwn || !removal) return false;
  const isOwnPath =
    subject &&
    subject.group.item === patternOfPath(operation.path) &&
    patternOfPath(subject.source.producer.operation.path).startsWith(subject.group.collection);
  const deletesSubject = isOwnPath || (subject && removal === deleteOf(subject.source.producer, { finder }));
  return !deletesSubject;
}

/** The DELETE whose path ends with this kind of thing, and names no parent but its own. Of several, the shortest. */
function deleteOf(producer: Producer, { finder }: Pick<ImportContext, "finder">): Operation | undefined {
  const { operation, made } = producer;
  const { things } = finder.of(operation);
  const givenPaths = givenPathsOf(finder.of(operation), { finder });
  const fits = (other: Operation): boolean => {
    const needs = finder.of(other);
    const { group, source } = needs.subject ?? {};
    if (!source || group?.item !== patternOfPath(other.path)) return false;
    const isKind =
      source.producer === producer ||
      (made?.kind !== undefined &&
        source.producer.made?.kind === made.kind &&
        source.producer.operation.path.split("{").length === 1);
    const isOwnPath =
      finder.producers.at("GET", group.item) !== undefined ||
      patternOfPath(source.producer.operation.path) === group.collection;
    const isJoin =
      finder.producers.at("PUT", group.item) !== undefined &&
      patternOfPath(source.producer.operation.path) !== group.collection &&
      thingIn(finder.producers.at("GET", group.item) ?? other)?.kind !== made?.kind;
    return (
      isKind &&
      isOwnPath &&
      !isJoin &&
      [...needs.parameters.values()].every((key) =>
        "producer" in key
          ? key.producer === source.producer || things.includes(key.producer)
          : givenPaths.includes(key.group.item),
      )
    );
  };
  const isBeside = ({ path }: Operation): boolean => patternOfPath(path) === `${patternOfPath(operation.path)}/{}`;
  const all = finder.producers.operations.filter(({ method }) => method === "DELETE");
  return (
    all.find((each) => isBeside(each) && fits(each)) ??
    all
      .filter((each) => ifReadable(() => fits(each)))
      .sort((left, right) => left.path.split("/").length - right.path.split("/").length)[0]
  );
}

function removalOf(producer: Producer, { isOwn, parameters }: Needs, context: ImportContext): Line[] {
  // Below something that was there before, only a plain 201 shows that the answer is a new thing.
  const isSure = isOwn || parameters.size === 0 || successOf(producer.operation)?.status === "201";
  const removal = isSure ? deleteOf(producer, context) : undefined;
  if (!removal) return [];
  const other = context.finder.of(removal).subject?.source.producer;
  const asOwn = (key: KeyValue): KeyValue => ("producer" in key && key.producer === other ? { ...key, producer } : key);
  return cleanUpLines(
    removal,
    pathOfRequest(removal, context, (key) => context.names.valueOf(asOwn(key))),
    context,
  );
}

/** A DELETE that needs more than its path cannot be a clean-up. */
function cleanUpLines(removal: Operation | undefined, path: MarkedText, context: ImportContext): Line[] {
  const body = preferred(removal?.body ?? []);
  const needsMore =
    removal?.parameters.some((each) => each.required && each.in !== "path") ||
    (body && new MergedSchema([body.schema]).required.size > 0);
  if (!removal || needsMore) return [];
  const keys = context.credentials.of(removal).carried.filter((each) => each.in === "query");
  const query = keys.map(
    ({ name, value }, index) => `${index > 0 ? "&" : "?"}${encodeURIComponent(name)}=${value.text}`,
  );
  return [
    {
      kind: "cleanUp",
      request: { kind: "send", method: "DELETE", url: { text: sourceOf(path).text + query.join("") } },
    },
  ];
}

/** The field by which a request gives its subject another key, such as `new_name`. */
function renamingField({ body }: Operation, { isOwn }: Needs): string | undefined {
  const required = isOwn ? new MergedSchema(body.slice(0, 1).map(({ schema }) => schema)).required : [];
  return [...required].find((name) => /^new (?:user ?)?name$|^new (?:slug|login)$/.test(lowerCaseWords(name)));
}
