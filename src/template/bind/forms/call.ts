import { isInteger, isNumber, type JsonNumber, toDouble } from "../../../json/number";
import type { Scalar } from "../../../json/value";
import { series } from "../../../text/words";
import { replacementFor, TemplateError } from "../../syntax/error";
import type { Source, Span } from "../../syntax/source";
import type { CallSyntax, InterpolationSyntax, MemberSyntax, Syntax } from "../../syntax/syntax";
import type { Library } from "../library";
import type { Node, Origin, ShapeBody } from "../tree";
import type { PendingSpreads } from "./object";

/** What a form may ask of the binding that is under way. */
export interface Binder {
  readonly library: Library;
  readonly spreads: PendingSpreads;
  readonly openFiles: Set<string | undefined>;
  saves: boolean;
  /** A part with a mistake is noted, and comes back unresolved. */
  bind(at: Origin): Node;
  /** Notes a mistake that `action` throws, so that binding can go on. */
  attempt<Result>(action: () => Result): Result | undefined;
  /** Keeps the shape that is being bound from being shared with other templates. */
  markContextual(): void;
  shapeBody(name: string, at: Origin): ShapeBody | undefined;
  insertions(syntax: InterpolationSyntax, source: Source): string[] | undefined;
}

/** Reads the arguments of one form. A reader gives undefined for what is left out or still unresolved. */
export class Call {
  readonly args: Syntax[];
  readonly at: Origin;

  constructor(
    readonly binder: Binder,
    readonly source: Source,
    private readonly syntax: CallSyntax,
    private readonly usage: string,
  ) {
    this.args = syntax.args ?? [];
    this.at = { source, syntax };
  }

  get unresolved(): Node {
    return { kind: "unresolved", at: this.at };
  }

  fail(problem: string, where: Span = this.syntax, solution = `Write ${this.usage}`): never {
    throw new TemplateError(this.source, where, problem, solution);
  }

  takes(fewest: number, most: number): this {
    if (this.args.length < fewest) this.fail(`${this.syntax.name} lacks an argument`);
    if (this.args.length > most) this.fail(`${this.syntax.name} has too many arguments`, this.args[most]);
    return this;
  }

  template(index: number): Node {
    return this.bind(this.args[index] as Syntax);
  }

  bind(syntax: Syntax): Node {
    return this.binder.bind({ source: this.source, syntax });
  }

  scalar<Value extends Scalar>(
    syntax: Syntax | undefined,
    what: string,
    fits: (value: Scalar) => value is Value,
  ): Value | undefined {
    const node = syntax && this.bind(syntax);
    if (!node || node.kind === "unresolved") return undefined;
    return node.kind === "literal" && fits(node.value) ? node.value : this.fail(`expected ${what} here`, syntax);
  }

  string(syntax: Syntax | undefined): string | undefined {
    return this.scalar(syntax, "a string", (value) => typeof value === "string");
  }

  number(syntax: Syntax | undefined): JsonNumber | undefined {
    return this.scalar(syntax, "a number", isNumber);
  }

  amount(syntax: Syntax | undefined): number | undefined {
    const fits = (value: Scalar): value is JsonNumber => isInteger(value) && (toDouble(value) ?? -1) >= 0;
    const amount = this.scalar(syntax, "a whole number, 0 or more,", fits);
    return amount === undefined ? undefined : toDouble(amount);
  }

  options<Name extends string>(index: number, names: readonly Name[]): Partial<Record<Name, Syntax>> {
    const written = this.args[index];
    const options: Partial<Record<Name, Syntax>> = {};
    if (!written) return options;
    if (written.kind !== "object") this.fail("expected options in braces here", written);
    if (names.length === 0) this.fail("this wildcard takes no options", written, "Leave them out.");
    const read = (member: MemberSyntax): void => {
      if (member.kind !== "field" || member.key.kind !== "literal") this.fail("expected an option here", member);
      const name = String(member.key.value) as Name;
      if (!names.includes(name)) {
        const solution = replacementFor(name, names) ?? `The options here are ${series(names, "and")}.`;
        throw new TemplateError(
          this.source,
          member.key,
          `there is no option "${name}" here`,
          solution,
          "unknown-option",
        );
      }
      if (options[name]) this.fail(`the option "${name}" appears twice`, member, "Keep one of them.");
      options[name] = member.value;
    };
    for (const member of written.members) this.binder.attempt(() => read(member));
    return options;
  }
}
