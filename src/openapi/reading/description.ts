import { StepError } from "../../text/step-error";
import { didYouMean } from "../../text/suggest";
import { clip, series } from "../../text/words";
import type { DataNode } from "./data-node";
import { checkReferences, resolved, targetOf } from "./references";

const MOST_ADDRESSES = 200;
export const METHODS = ["get", "put", "post", "delete", "options", "head", "patch", "trace"];

/** An API as Swagger 2.0 or OpenAPI 3.0 to 3.2 describes it. */
export interface Description {
  root: DataNode;
  operations: Operation[];
  /** The requests that the API sends. The `path` of each is its name. */
  webhooks: Operation[];
  /** The addresses that the file gives for the API, each with its defaults first. They may be relative. */
  servers: string[];
  schemas: [name: string, schema: DataNode][];
}

export interface Operation {
  /** In capitals. */
  method: string;
  path: string;
  node: DataNode;
  tags: string[];
  /** Its own addresses, where they differ from the API's. */
  servers: string[];
  parameters: Parameter[];
  body: Content[];
  responses: Response[];
}

export interface Parameter {
  name: string;
  /** `formData` is Swagger's place for the fields of a form. */
  in: string;
  required: boolean;
  node: DataNode;
  schema: DataNode;
}

export interface Response {
  /** `200`, `2XX` or `default`. */
  status: string;
  node: DataNode;
  content: Content[];
  headers: Parameter[];
}

export interface Content {
  mediaType: string;
  /** It holds the examples. */
  node: DataNode;
  schema: DataNode;
}

export function isDescription(root: DataNode): boolean {
  return root.has("openapi") || root.has("swagger");
}

export function readDescription(root: DataNode): Description {
  if (!isDescription(root)) root.fail('this is not an OpenAPI description: it has no "openapi" or "swagger" field');
  const isSwagger = root.has("swagger");
  const version = root.get(isSwagger ? "swagger" : "openapi");
  if (!(isSwagger ? /^2(?:\.0)?$/ : /^3\.[012]\b/).test(version.text ?? ""))
    version.expected("Swagger 2.0, or OpenAPI 3.0, 3.1 or 3.2");
  checkReferences(root);
  const components = resolved(root.get("components"));
  return {
    root,
    operations: withoutExtensions(root.get("paths")).flatMap(([path, item]) => operationsAt(path, item, root)),
    webhooks: withoutExtensions(root.get("webhooks")).flatMap(([name, item]) => operationsAt(name, item, root)),
    servers: isSwagger ? [swaggerAddress(root)] : addressesIn(root),
    schemas: resolved(isSwagger ? root.get("definitions") : components.get("schemas")).entries(),
  };
}

export function securitySchemesOf(root: DataNode): DataNode {
  return resolved(
    root.has("swagger") ? root.get("securityDefinitions") : resolved(root.get("components")).get("securitySchemes"),
  );
}

function withoutExtensions(map: DataNode): [string, DataNode][] {
  return resolved(map)
    .entries()
    .filter(([key]) => !key.startsWith("x-"));
}

function swaggerAddress(root: DataNode): string {
  const host = root.get("host").text;
  return (host ? `${root.get("schemes").get(0).text ?? "https"}://${host}` : "") + (root.get("basePath").text ?? "");
}

function addressesIn(holder: DataNode): string[] {
  return holder
    .get("servers")
    .items()
    .flatMap((server) => {
      let urls = [server.get("url").text ?? ""];
      for (const [name, variable] of server.get("variables").entries()) {
        const values = new Set(
          [variable.get("default"), ...variable.get("enum").items()].flatMap(({ text }) => text ?? []),
        );
        if (values.size > 0 && urls[0]?.includes(`{${name}}`))
          urls = urls
            .flatMap((url) => Array.from(values, (value) => url.split(`{${name}}`).join(value)))
            .slice(0, MOST_ADDRESSES);
      }
      return urls;
    });
}

export function operationsAt(path: string, written: DataNode, root: DataNode): Operation[] {
  const item = resolved(written);
  const members = new Map([...item.entries(), ...(targetOf(written) ? written.entries() : [])]);
  return [
    ...[...members].filter(([key]) => METHODS.includes(key) || key === "query"),
    ...item.get("additionalOperations").entries(),
  ].map(([method, entry]): Operation => {
    const node = resolved(entry);
    const all = [item, node].flatMap((holder) =>
      holder
        .get("parameters")
        .items()
        .map((each) => parameterOf(each)),
    );
    const parameters = [...new Map(all.map((each) => [`${each.in} ${each.name}`, each])).values()];
    const swaggerContent = (holder: DataNode | undefined, list: string): Content[] => {
      if (!holder?.has("schema")) return [];
      const types = (node.has(list) ? node : root)
        .get(list)
        .items()
        .flatMap((type) => type.text ?? []);
      return (types.length > 0 ? types : ["application/json"]).map((mediaType) => ({
        mediaType,
        node: holder,
        schema: holder.get("schema"),
      }));
    };
    return {
      method: method.toUpperCase(),
      path,
      node,
      tags: node
        .get("tags")
        .items()
        .flatMap(({ text }) => text ?? []),
      servers: addressesIn(node.has("servers") ? node : item),
      parameters: parameters.filter((each) => each.in !== "body"),
      body: [
        ...contentOf(resolved(node.get("requestBody"))),
        ...swaggerContent(parameters.find((each) => each.in === "body")?.node, "consumes"),
      ],
      responses: withoutExtensions(node.get("responses")).map(([status, entry]) => {
        const response = resolved(entry);
        return {
          status: status === "default" ? status : status.toUpperCase(),
          node: response,
          content: [...contentOf(response), ...swaggerContent(response, "produces")],
          headers: response
            .get("headers")
            .entries()
            .map(([name, header]) => parameterOf(header, name)),
        };
      }),
    };
  });
}

function parameterOf(written: DataNode, headerName?: string): Parameter {
  const node = resolved(written);
  const textAt = (key: string): string => node.get(key).text ?? node.get(key).expected("text");
  const [name, location] = headerName === undefined ? [textAt("name"), textAt("in")] : [headerName, "header"];
  // In Swagger a parameter is its own schema.
  const schema = contentOf(node)[0]?.schema ?? (node.has("type") && !node.has("schema") ? node : node.get("schema"));
  return {
    name,
    in: location,
    required: location === "path" || node.get("required").value === true,
    node,
    schema,
  };
}

function contentOf(holder: DataNode): Content[] {
  return holder
    .get("content")
    .entries()
    .map(([mediaType, node]) => ({ mediaType, node: resolved(node), schema: resolved(node).get("schema") }));
}

/** The type without its parameters. */
export function essenceOf(mediaType: string): string {
  return mediaType.replace(/;.*/s, "").trim().toLowerCase();
}

/** A tag that no operation has would silently choose nothing. */
export function refuseUnknownTags(tags: string[], { operations, root }: Description): void {
  const known = [...new Set(operations.flatMap((operation) => operation.tags))];
  const unknown = tags.find((tag) => !known.includes(tag));
  if (unknown === undefined) return;
  const advice = didYouMean(unknown, known) ?? `It has ${clip(series(known, "and"), 300) || "none"}.`;
  throw new StepError(`${root.file.name} has no tag "${unknown}". ${advice}`);
}
