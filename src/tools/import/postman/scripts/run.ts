import type { AnyNode } from "acorn";
import { type Line, plain } from "../../../../contract/draft";
import { isHeaderName } from "../../../../http/message";
import { asText } from "../../../../json/print";
import { type Data, isFixed, onOneLine, reference, textIn } from "../../common/data";
import { mark, unmarked } from "../../common/marked-text";
import { untranslatable } from "../../common/pending";
import type { Context } from "../context";
import type { Scope, Variable } from "../variables";
import { atOf, checksOf, type Types } from "./checks";
import { statusesOf } from "./statuses";
import { type Claim, data, dataOf, type Test, unknown, type Value } from "./values";

/** What the scripts before a request, or those after it, come to. */
export class Run {
  readonly lines: Line[] = [];
  readonly unwritten: Line[] = [];
  /** For each check of the status, the codes that pass it. */
  readonly statuses: number[][] = [];
  /** A script's own variables. One that could not be translated has no value. */
  aliases = new Map<string, Value | undefined>();
  /** Runs a statement of the current script. If it cannot be translated, only that statement is left to be written. */
  attempt: (statement: AnyNode) => void = () => {};
  private claims: string[] = [];
  private types: Types = new Map();
  private readonly held = new Set<Variable>();
  private readonly sources = new Map<Variable, Value>();

  constructor(
    readonly context: Context,
    private readonly hasResponse: boolean,
  ) {}

  /** A function that takes back all the checks that are made from now on. */
  checkpoint(): () => void {
    const [lines, statuses, claims, types] = [
      this.lines.length,
      this.statuses.length,
      this.claims.length,
      new Map(this.types),
    ];
    return () => {
      [this.lines.length, this.statuses.length, this.claims.length, this.types] = [lines, statuses, claims, types];
    };
  }

  /** Parsing throws unless the body is JSON, so it is a check itself. */
  parsedBody(): Value {
    const body: Value = { kind: "body", path: [] };
    this.assert({ subject: body, test: { is: "defined" } });
    return body;
  }

  assert(claim: Claim): void {
    const { subject } = claim;
    if (subject.kind !== "data") this.needResponse();
    if (subject.kind === "status" || subject.kind === "reason") this.statuses.push(statusesOf(claim));
    else this.lines.push(...checksOf({ ...claim, test: this.withoutSecrets(subject, claim.test) }, this.types));
    this.claims.push(JSON.stringify([subject, claim.test, Boolean(claim.isNegated)]));
  }

  /** Whether the scenario has failed already unless this holds. */
  hasAsserted({ subject, test, isNegated }: Claim): boolean {
    return this.claims.includes(JSON.stringify([subject, test, Boolean(isNegated)]));
  }

  get(scope: Scope, key: string): Value {
    const { variables, secrets } = this.context;
    const variable = variables.find(key, scope);
    const { value, outside, isText, isJson } = variable;
    if (isJson) unknown("JSON that is kept as text");
    if (value !== undefined && !variables.isPlain(unmarked(asText(value))))
      return data(secrets.within(key, typeof value === "string" ? variables.withoutAddress(value) : value));
    this.held.add(variable);
    const name = variables.use(variable);
    return (
      this.sources.get(variable) ?? data(isText || outside || typeof value === "string" ? mark(name) : reference(name))
    );
  }

  /** The older functions keep any value as text. */
  set(scope: Scope, key: string, given: Value, isOld: boolean): void {
    const { variables, secrets, item } = this.context;
    const isConverted = given.kind === "json" || given.kind === "string";
    const value = isConverted ? given.of : given;
    const variable = {
      key,
      writer: item.index,
      isText: isOld || isConverted || value.kind === "header",
      isJson: given.kind === "json",
    };
    const write = (known?: Data) => plain(variables.write(scope, Object.assign(variable, { value: known }), this.held));
    if (value.kind !== "data") this.needResponse();
    if (value.kind === "body") {
      this.lines.push({ kind: "saveValue", at: atOf(value.path), name: write(), isSecret: variables.isSecret(key) });
      if (!variable.isText) this.sources.set(variable, value);
    } else if (value.kind === "header" && isHeaderName(value.name)) {
      this.lines.push({ kind: "saveHeader", header: plain(value.name), name: write() });
      this.sources.set(variable, value);
    } else if (value.kind === "cookie" && isHeaderName(value.name)) {
      this.lines.push({ kind: "expectCookie", name: plain(value.name), template: { text: `Save("${write().text}")` } });
    } else {
      const kept = secrets.within(key, isOld && !variable.isJson ? textIn(dataOf(value)) : dataOf(value));
      this.lines.push({
        kind: "setVariable",
        template: { text: onOneLine(kept) },
        name: write(isFixed(kept) && !variable.isJson ? kept : undefined),
      });
    }
  }

  /** A value that is new at each use is made once, so that a script's variable stays one value. */
  steady(name: string, value: Value): Value {
    if (value.kind !== "data" || !/\ufdd0(?:random\.uuid|now)\ufdd1/.test(JSON.stringify(value))) return value;
    const variable = this.context.variables.names.take(`new ${name}`);
    this.lines.push({ kind: "setVariable", name: plain(variable), template: { text: onOneLine(dataOf(value)) } });
    return data(typeof value.data === "string" ? mark(variable) : reference(variable));
  }

  private needResponse(): void {
    if (!this.hasResponse) untranslatable("there is no response before the request");
  }

  private withoutSecrets(subject: Value, test: Test): Test {
    const { secrets } = this.context;
    // What `errors.password` holds is a message about one.
    const isField = subject.kind === "body" && !/error|message/i.test(subject.path.join());
    const name = isField ? String(subject.path.at(-1)) : subject.kind === "header" ? subject.name : "";
    if (test.is === "matching" && secrets.isIn(test.pattern)) untranslatable("this pattern holds a secret");
    if (test.is === "oneOf") return { ...test, choices: test.choices.map((choice) => secrets.within(name, choice)) };
    if (test.is === "members") return { ...test, members: test.members.map((member) => secrets.within(name, member)) };
    return test.is === "including" ? { ...test, part: secrets.within("", test.part) } : test;
  }
}
