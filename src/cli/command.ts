import { parseArgs } from "node:util";
import { series } from "../text/words";

/** The exit codes of every command. */
export const FINE = 0;
export const FINDINGS = 1;
export const MISUSE = 2;

/** One declaration serves both `parseArgs` and `--help`. */
export type Option = { short?: string; help: string } & (
  | { type: "boolean"; default?: false }
  | {
      type: "string" /** What the help calls the value, such as FILE. */;
      value: string;
      default?: string;
      multiple?: true;
    }
);
export type Options = Record<string, Option>;
type Values<Declared extends Options> = ReturnType<typeof parseArgs<{ options: Declared }>>["values"];

export interface CommandHelp<Declared extends Options = Options> {
  summary: string;
  /** What follows the options, such as `BASE [PATHS…]`. A command without it takes only options. */
  operands?: string;
  options: Declared;
  /** Cucumber's options that the help lists. With this, every argument that is not in `options` is an operand. */
  forwarded?: Options;
}

export interface Command extends CommandHelp {
  /** Gives the exit code. An error that it throws is printed, and the exit code is `MISUSE`. */
  run(args: string[]): Promise<number>;
}

export const PROFILE_OPTIONS = {
  profile: {
    type: "string",
    short: "p",
    multiple: true,
    value: "NAME",
    help: "Uses this profile of your Cucumber configuration",
  },
  config: { type: "string", short: "c", value: "FILE", help: "Reads the Cucumber configuration from this file" },
} as const satisfies Options;

export function defineCommand<const Declared extends Options>(
  help: CommandHelp<Declared>,
  run: (values: Values<Declared>, operands: string[]) => Promise<number>,
): Command {
  const { options, operands, forwarded } = help;
  return {
    ...help,
    run(args) {
      const [own, others] = forwarded ? splitArguments(args, options) : [args, []];
      const { values, positionals } = parseArgs({ args: own, options, allowPositionals: operands !== undefined });
      return run(values as Values<Declared>, [...positionals, ...others]);
    },
  };
}

/** Gives the arguments that belong to `options`, and then the others in their order. */
function splitArguments(args: string[], options: Options): [own: string[], others: string[]] {
  const own = new Set<number>();
  for (const token of parseArgs({ args, options, strict: false, tokens: true }).tokens) {
    if (token.kind !== "option" || !token.rawName.startsWith("--") || !Object.hasOwn(options, token.name)) continue;
    own.add(token.index);
    if (token.inlineValue === false) own.add(token.index + 1);
  }
  return [args.filter((_, index) => own.has(index)), args.filter((_, index) => !own.has(index))];
}

/** The entry of a table that an option names. */
export function chosen<Choice>(table: Record<string, Choice>, name: string, noun: string): Choice {
  if (Object.hasOwn(table, name)) return table[name] as Choice;
  throw new Error(`There is no ${noun} "${name}". Choose ${series(Object.keys(table), "or")}.`);
}
