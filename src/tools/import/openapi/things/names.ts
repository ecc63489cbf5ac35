import { formatSegment } from "../../../../json/path";
import { asText } from "../../../../json/print";
import type { Json } from "../../../../json/value";
import { isScalar } from "../../../../json/value";
import { valueOfText } from "../../../../openapi/content";
import { getOrAdd } from "../../../../text/group-by";
import { camelCase, lowerCaseWords } from "../../../../text/names";
import { StepError } from "../../../../text/step-error";
import { didYouMean } from "../../../../text/suggest";
import { mark } from "../../common/marked-text";
import { freeStepText, VariableNames } from "../../common/names";
import type { ImportOptions } from "../../importer";
import type { RequestValues } from "../values";
import { flatName, isSameNoun, KEY_WORDS, nounOfKey } from "./keys";
import type { KeyValue } from "./needs";
import type { KeyGroup, PathParameter } from "./paths";
import { nounOfSegment } from "./paths";
import type { Producer } from "./producers";

const VALUES_STEP = "the values for paths are set";

/** The variables and steps by which the scenarios of one import speak of things, and of the values that nothing makes. */
export class ThingNames {
  /** By name, the variables that the user must set, and their first values. */
  readonly values = new Map<string, Json>();
  /** Those of them that `--param` has not set. */
  readonly guessed: string[] = [];
  readonly steps = new Map<Producer, string>();
  /** The defined step that sets `values`. */
  readonly valuesStep: string;
  private readonly variables = new Map<Producer | string, string>();
  private readonly names = new VariableNames(["hook"]);
  private readonly usedParameters = new Set<string>();

  constructor(
    private readonly options: Pick<ImportOptions, "parameters" | "isStep">,
    private readonly requestValues: RequestValues,
  ) {
    this.valuesStep = freeStepText(VALUES_STEP, options.isStep);
  }

  /** The value that `--param` gives, by the parameter's own name or by that of its variable. */
  givenFor(group: KeyGroup, parameter: PathParameter): string | undefined {
    const name = [camelCase(wordsFor(group, parameter)), parameter.name].find((each) =>
      this.options.parameters?.has(each),
    );
    if (name !== undefined) this.usedParameters.add(name);
    return name && this.options.parameters?.get(name);
  }

  refuseUnusedParameters(): void {
    const unused = [...(this.options.parameters?.keys() ?? [])].find((name) => !this.usedParameters.has(name));
    if (unused)
      throw new StepError(
        `--param names "${unused}", and no path has such a parameter. ${didYouMean(unused, this.values.keys()) ?? ""}`.trim(),
      );
  }

  /** A second kind of label is called by where it belongs, as in `organizationLabel`. */
  variableOf(producer: Producer): string {
    const {
      nouns: [noun],
      operation: { path },
    } = producer;
    const owner = nounOfSegment(
      path
        .split("/")
        .findLast(
          (each, at, all) => /^\w/.test(each) && all[at + 1]?.includes("{") && !isSameNoun(nounOfSegment(each), noun),
        ) ??
        path.split("/")[1] ??
        "",
    );
    const section =
      path
        .split("/")
        .filter((each) => /^\w/.test(each))
        .at(-2) ?? "";
    return getOrAdd(this.variables, producer, () =>
      this.names.take(
        producer.sharesName ? `${owner} ${noun}` : noun,
        `${owner} ${noun}`,
        `${owner} ${section} ${noun}`,
      ),
    );
  }

  /** `a repository exists`. It is asked for only where the step is used, and so must be defined. */
  stepOf(producer: Producer): string {
    return getOrAdd(this.steps, producer, () => {
      const words = lowerCaseWords(this.variableOf(producer));
      const text = `${/^(?:[aeio]|u(?!s|ni|r))/.test(words) ? "an" : "a"} ${words} exists`;
      return freeStepText(text, this.options.isStep);
    });
  }

  /** The value with a variable in the place of each of its scalars. */
  valueOf(key: KeyValue): Json {
    if ("producer" in key) return mark(this.variableOf(key.producer) + key.field.map(formatSegment).join(""));
    const { group, parameter } = key;
    const { declared, name, schema } = parameter;
    const words = wordsFor(group, parameter);
    const given = this.givenFor(group, parameter);
    // Parameters of one name share a variable, unless they take different values.
    const variable = getOrAdd(this.variables, JSON.stringify([words, given ?? schema.values]), () =>
      this.names.take(words, `${group.noun} ${words}`),
    );
    const value = getOrAdd(this.values, variable, () => {
      if (given !== undefined) return valueOfText(given, schema);
      this.guessed.push(variable);
      const made = declared ? this.requestValues.of(declared.node, declared.schema, name) : 1;
      return /^\.*$/.test(asText(made)) ? 1 : made;
    });
    if (isScalar(value) || declared?.node.has("content")) return mark(variable);
    return Array.isArray(value)
      ? value.map((_, index) => mark(`${variable}[${index}]`))
      : Object.fromEntries(Object.keys(value).map((field) => [field, mark(variable + formatSegment(field))]));
  }
}

/** An `id` or a `name` is called by its collection too. */
function wordsFor({ noun }: KeyGroup, { name }: PathParameter): string {
  return KEY_WORDS.has(flatName(name)) && nounOfKey(name) === "" ? `${noun} ${name}` : name;
}
