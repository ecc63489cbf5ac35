import type { Action } from "../../../contract/action";
import type { FeatureDraft, ScenarioDraft } from "../../../contract/draft";
import type { DataNode } from "../../../openapi/reading/data-node";
import { type Description, isDescription, type Operation, readDescription } from "../../../openapi/reading/description";
import { TemplateWriter } from "../../../openapi/templates/writer";
import { count } from "../../../text/words";
import type { Imported, Importer, ImportOptions } from "../importer";
import type { ImportContext } from "./context";
import { Credentials } from "./credentials";
import { requestLines } from "./request";
import { responseLines, successOf } from "./response";
import { RequestValues } from "./values";

const PROGRESS_EVERY = 200;
const NO_SUCCESS = "This is skipped until someone says what a success looks like: the description lists none.";
const UNAWAITED = "is a request that the API sends, which no step awaits";

export const openapi: Importer = { name: "an OpenAPI description", recognises: isDescription, translate };

function translate(inputs: DataNode[], { open, progress }: ImportOptions): Imported {
  const writer = new TemplateWriter(open);
  const reportUntranslated = writer.reportUntranslated.bind(writer);
  const context: ImportContext = {
    writer,
    values: new RequestValues(reportUntranslated),
    credentials: new Credentials(reportUntranslated),
    files: new Map(),
  };
  const descriptions = inputs.map(readDescription);
  // The named schemas have the first choice of names.
  for (const [, schema] of descriptions.flatMap(({ schemas }) => schemas)) writer.shapeOf(schema);
  const features = descriptions.flatMap((description) => featuresOf(description, context, progress));
  for (const [name, text] of writer.shapeTexts()) context.files.set(`shapes/${name}.json5`, text);
  const unsaid = [...writer.untranslated].sort(
    ([left], [right]) => left.file.name.localeCompare(right.file.name) || left.position.line - right.position.line,
  );
  return {
    features,
    files: Array.from(context.files, ([path, content]) => ({ path, content })),
    untranslated: unsaid.map(([{ location: place }, what]) => ({ place, what })),
    address: descriptions.flatMap(({ servers }) => servers).find(Boolean),
    environment: context.credentials.names,
  };
}

function featuresOf(
  description: Description,
  context: ImportContext,
  progress: ImportOptions["progress"],
): FeatureDraft[] {
  const { root, operations } = description;
  const byTag = new Map<string | undefined, { scenario: ScenarioDraft; signIn: Action[] }[]>(
    operations.length === 0 ? [[undefined, []]] : [],
  );
  operations.forEach((operation, index) => {
    if (operations.length > PROGRESS_EVERY && index % PROGRESS_EVERY === 0)
      progress(`${root.file.name}: ${index} of ${count(operations.length, "operation")}`);
    const tag = operation.node.get("tags").items()[0]?.text;
    const known = byTag.get(tag) ?? [];
    const { actions: signIn, carried } = context.credentials.of(operation, description);
    const lines = [...requestLines(operation, carried, context), ...responseLines(operation, context)];
    byTag.set(tag, [
      ...known,
      {
        scenario: {
          ...headingOf(
            operation,
            known.map(({ scenario }) => scenario.name),
          ),
          lines,
        },
        signIn,
      },
    ]);
    if (operation.servers.length > 0 && !operation.servers.includes(description.servers[0] ?? ""))
      context.writer.reportUntranslated(
        operation.node,
        `this operation has an address of its own, ${operation.servers[0]}`,
      );
    for (const [, callback] of operation.node.get("callbacks").entries())
      context.writer.reportUntranslated(callback, `a callback ${UNAWAITED}`);
  });
  for (const [, webhook] of root.get("webhooks").entries())
    context.writer.reportUntranslated(webhook, `a webhook ${UNAWAITED}`);

  return Array.from(byTag, ([tag, members]) => {
    const about =
      tag === undefined
        ? root.get("info")
        : root
            .get("tags")
            .items()
            .find((each) => each.get("name").text === tag);
    const isShared = members.length > 1 && new Set(members.map(({ signIn }) => JSON.stringify(signIn))).size === 1;
    return {
      name: tag?.replace(/^./u, (first) => first.toUpperCase()) ?? about?.get("title").text ?? "API",
      description: about?.get("description").text,
      background: isShared ? members[0]?.signIn : [],
      scenarios: members.map(({ scenario, signIn }) => ({
        ...scenario,
        lines: [...(isShared ? [] : signIn), ...scenario.lines],
      })),
    };
  });
}

function headingOf(operation: Operation, taken: string[]): Omit<ScenarioDraft, "lines"> {
  const { node, method, path } = operation;
  const lacksSuccess = !successOf(operation);
  const [summary, description] = [node.get("summary").text?.trim(), node.get("description").text?.trim()];
  const identifier = node
    .get("operationId")
    .text?.replace(/([a-z\d])([A-Z])(?=[a-z])/g, (_, last, first) => `${last} ${first.toLowerCase()}`)
    .replace(/[_-]+/g, " ");
  const name =
    summary?.replace(/(?<!\.)\.$/, "") ||
    identifier?.replace(/^./u, (first) => first.toUpperCase()) ||
    `${method} ${path}`;
  return {
    name: taken.includes(name) ? `${name} (${method} ${path})` : name,
    description: [description !== summary && description, lacksSuccess && NO_SUCCESS].filter(Boolean).join("\n\n"),
    tags: [...(node.get("deprecated").value === true ? ["deprecated"] : []), ...(lacksSuccess ? ["skip"] : [])],
  };
}
