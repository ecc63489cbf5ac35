import { isJsonType } from "../http/message";
import { parseQuery } from "../json/query";
import { notingReads } from "../rewrite/revision";
import { typeOfDocString } from "../support/bodies";
import { likelyTemplateIn, statusIn } from "../support/checks/full-response";
import { isMatcherCell } from "../support/checks/headers";
import { statusTest } from "../support/checks/status";
import type { ScenarioDefinitions } from "../support/definitions";
import type { FeatureStep } from "../support/feature-step";
import { locateFile, readSource } from "../support/files";
import type { Entry } from "../support/journal";
import { outputFilters } from "../support/output-filters";
import { quotedList } from "../support/quoted";
import { sessions } from "../support/sessions";
import { splitMessage, splitRequestLine } from "../support/wire";
import { bindTemplate } from "../template/binder";
import { toValue } from "../template/data";
import type { Source } from "../template/source";
import type { Node } from "../template/tree";
import { splitAtVariables } from "../template/variables";

type Reading = (reader: StepReader, ...args: Source[]) => unknown;

const contract: Reading = (reader) => reader.template(reader.step.docString());
const path: Reading = (reader, query) => reader.known(query, parseQuery);
const cells: Reading = (reader) => reader.step.pairs().flat().map(splitAtVariables);
const text: Reading = (reader) => splitAtVariables(reader.step.docString());

/** What each kind of step holds that could be wrong. Every row whose pattern fits a wording applies to it. */
const READINGS: [wording: RegExp, reading: Reading][] = [
  [/^(?:the response at|I save|I follow the link at) \{string\}/, path],
  [/^the (?:response|JSON output)(?: at \{string\})? should (?:match|include|have the following \{word\}):$/, contract],
  [/^the response at .* be \{\}$/, (reader, _, template) => reader.template(template)],
  [/^the response (?:header|cookie|text) .*\{\}$/, (reader, ...args) => reader.template(args.at(-1) as Source)],
  [/should match the file/, (reader, name) => reader.known(name, () => reader.contractFile(name))],
  [/ ignoring \{\}$/, (reader, _, paths) => quotedList(paths).map((query) => path(reader, query))],
  [/^the response status/, (reader, status) => reader.known(status, () => statusTest(status))],
  [/^the response headers/, (reader) => reader.headers(reader.step.pairs())],
  [/^the full response/, (reader) => reader.fullResponse()],
  [/^the (?:response text|output|error output) should match:$|GraphQL query/, text],
  [/^the variable \{string\}/, (reader, _, value) => toValue(reader.template(value), "a variable")],
  [/^the shape /, (reader, name) => reader.shape(name)],
  [/^the (?:request headers|query parameters|form fields|variables) are:$/, cells],
  [/^the (?:following \S+ exists?|GraphQL variables are):$/, (reader) => reader.records()],
  [/^the request body is:$|^I \{contracts-method\}.* (?:with|and):$/, (reader) => reader.body()],
  [/^the raw request body/, (reader) => reader.step.docString()],
  [/^the request body is the file/, (reader, name) => reader.known(name, () => reader.bodyFile(name))],
  [/^the file \{string\}/, (reader, name) => reader.known(name, (file) => locateFile(file, reader.step.file))],
  [/\{word\} session/, (_, ...args) => sessions.get(args.at(-1)?.text ?? "")],
  [/filtered by/, (_, name) => outputFilters.get(name.text)],
  [/^I \{contracts-method\}/, (reader, method, url) => reader.request(method.text, url)],
  [/^I poll/, (reader, url) => reader.request("GET", url)],
  [/GraphQL query/, (reader, url) => reader.request("POST", url)],
  [/^I send the request/, (reader) => reader.request(...splitRequestLine(splitMessage(reader.step.docString()).first))],
];

/** Reads one of our steps without running it. Variables have no values here, so what depends on one is not checked. */
export class StepReader {
  readonly errors: Error[] = [];
  /** The keys of the shapes and files that the step reads. */
  readonly reads = new Set<string>();
  sent: Entry["sent"];

  constructor(
    readonly step: FeatureStep,
    readonly definitions: ScenarioDefinitions,
  ) {}

  read(wording: string, args: Source[]): void {
    const attempt = (action: () => unknown): void => {
      try {
        action();
      } catch (error) {
        this.errors.push(error as Error);
      }
    };
    attempt(() => this.step.refuseMisreading());
    if (this.step.pickleStep.argument && !wording.endsWith(":")) {
      this.errors.push(new Error("This step takes no doc string or table. Those that do end in a colon."));
    }
    attempt(() => args.slice(0, wording.endsWith("{}") ? -1 : undefined).map(splitAtVariables));
    for (const [pattern, reading] of READINGS) if (pattern.test(wording)) attempt(() => reading(this, ...args));
  }

  known(argument: Source, check: (text: string) => unknown): void {
    if (!argument.text.includes("${")) check(argument.text);
  }

  template(source: Source): Node {
    return bindTemplate(source, notingReads(source, { definitions: this.definitions }, this.reads));
  }

  contractFile(name: Source): void {
    this.template(this.definitions.fileTemplate(name));
  }

  shape(name: Source): void {
    this.definitions.addShape(name.text, this.step.docString());
  }

  headers(pairs: [Source, Source][]): void {
    for (const [, cell] of pairs) isMatcherCell(cell) ? this.template(cell) : splitAtVariables(cell);
  }

  fullResponse(): void {
    const message = splitMessage(this.step.docString());
    this.known(message.first, () => statusTest(statusIn(message.first)));
    this.headers(message.headers);
    const body = likelyTemplateIn(message);
    if (body) this.template(body);
  }

  records(): void {
    if (this.step.hasTable) this.step.table().flat().map(splitAtVariables);
    else toValue(this.template(this.step.docString()), "this data");
  }

  body(): void {
    const docString = this.step.docString();
    if (isJsonType(typeOfDocString(docString))) toValue(this.template(docString), "a request body");
    else splitAtVariables(docString);
  }

  bodyFile(name: Source): void {
    const file = locateFile(name.text, this.step.file);
    if (/\.json5?$/i.test(file)) toValue(this.template(readSource(file)), "a request body");
  }

  request(method: string, url: Source): void {
    if (!/^\$\{(?!api\.)/.test(url.text)) this.sent = { method, url: url.text };
  }
}
