import { JSON_NUMBER, readNumber } from "../../../json/number";
import type { Json, JsonObject } from "../../../json/value";
import { isScalar } from "../../../json/value";
import type { PlannedStep } from "../../../plan/plan";
import type { PlannedText } from "../../../plan/resolver";
import { typeOfVariable } from "../../../plan/types";
import type { PlannedVariables } from "../../../plan/variables";
import type { Secrets } from "../../../secrets/secrets";
import type { Node } from "../../../template/bind/tree";
import { exampleOf } from "../../../template/example";
import { exactly } from "../../../template/ops/build";
import { Components } from "./components";
import { DEEPEST_SCHEMA } from "./json-schema";
import { anyOf } from "./merging";
import { Redactor } from "./redaction";

export interface Sample {
  schema: JsonObject;
  example?: Json;
}

export type BodySample = Sample & { mediaType: string };

/** Turns the templates and texts of a plan into schemas with examples, and leaves their secrets out. */
export class Sampler {
  readonly components: Components;
  readonly redactor: Redactor;

  constructor(readonly secrets: Secrets) {
    this.components = new Components(secrets);
    this.redactor = new Redactor(secrets);
  }

  /** `key` is the header that the template is for. */
  ofTemplate(template: Node, resolver: PlannedStep["resolver"], key?: string): Sample {
    const node = this.redactor.template(template, resolver, key);
    const example = exampleOf(node, { levels: EXAMPLE_LEVELS });
    return { schema: this.components.schemaOf(node), example: depthOf(example) > DEEPEST_SCHEMA ? undefined : example };
  }

  /** The value of a parameter, a header or a form's field. Several make a list. */
  ofTexts(values: PlannedText[], name: string, variables: PlannedVariables): Sample {
    const samples = values.map(({ text, unknown: [variable] }): Sample => {
      const isInteger =
        variable?.end === text.length && variable.start === 0 && typeOfVariable(variable, variables) === "Integer";
      if (variable || this.secrets.value(text, name) !== text)
        return { schema: { type: isInteger ? "integer" : "string" } };
      const example = JSON_NUMBER.test(text)
        ? readNumber(text)
        : /^(?:true|false)$/.test(text)
          ? text === "true"
          : text;
      return { schema: this.components.schemaOf(exactly(example)), example };
    });
    if (samples.length === 1) return samples[0] as Sample;
    return {
      schema: { type: "array", items: anyOf(samples.map(({ schema }) => schema)) },
      example: samples.flatMap(({ example }) => example ?? []),
    };
  }
}

/** An example shows the optional fields of so many levels. With shapes that refer to each other, more would be huge. */
const EXAMPLE_LEVELS = 3;

function depthOf(value: Json = null): number {
  return isScalar(value)
    ? 0
    : 1 + Object.values(value).reduce((most: number, item) => Math.max(most, depthOf(item)), 0);
}
