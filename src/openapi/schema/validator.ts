import type { Ajv2020, ErrorObject, ValidateFunction } from "ajv/dist/2020";
import { isNumber } from "../../json/number";
import type { Segment } from "../../json/path";
import { isScalar, type Json } from "../../json/value";
import { typeTest } from "../../template/match/kinds/wildcard";
import type { DataNode } from "../reading/data-node";
import { brokenExactRule } from "./exact-rules";
import { FORMATS, PATTERN_FORMATS, regexOf } from "./keywords";
import { Translation } from "./translation";

/** One rule that a value breaks. */
export interface Violation extends Omit<ErrorObject, "schema"> {
  schema: DataNode;
}

/** Holds values to schemas with Ajv. A schema is translated and compiled when it is first used. */
export class Validator {
  private readonly ajv: Ajv2020;
  private readonly translation: Translation;
  private readonly originals = new WeakMap<object, Record<string | number, Json>>();
  private root: Json = null;

  constructor(forbiddenFlag: "writeOnly" | "readOnly", areFieldsNullable = false) {
    const { Ajv2020 } = require("ajv/dist/2020") as typeof import("ajv/dist/2020");
    this.translation = new Translation(forbiddenFlag, areFieldsNullable);
    this.ajv = new Ajv2020({
      allErrors: true,
      verbose: true,
      ownProperties: true,
      strict: false,
      meta: false,
      validateSchema: false,
      inlineRefs: false,
      logger: false,
      code: { optimize: false, regExp: Object.assign((pattern: string) => regexOf(pattern) ?? /(?:)/, { code: "" }) },
    });
    for (const [name, type] of FORMATS) this.ajv.addFormat(name, typeTest(type));
    for (const [name, [, pattern]] of PATTERN_FORMATS) this.ajv.addFormat(name, pattern);
    this.ajv.addKeyword({ keyword: "unreadable", validate: (raise: () => never) => raise() });
    this.ajv.addKeyword({
      keyword: "exact",
      errors: false,
      validate: (_: true, data: Json, schema = {}, at?: { parentData?: object; parentDataProperty: Segment }) => {
        const original = at?.parentData ? this.originals.get(at.parentData)?.[at.parentDataProperty] : this.root;
        // Under propertyNames the data is a key, and not what its parent holds.
        return !brokenExactRule(
          this.translation.origins.get(schema) as DataNode,
          typeof data === "string" ? data : (original ?? null),
        );
      },
    });
  }

  violations(schema: DataNode, value: Json): Violation[] {
    const id = this.translation.idOf(schema);
    for (const [name, translated] of this.translation.takeNew()) this.ajv.addSchema(translated, name);
    const validate = this.ajv.getSchema(id) as ValidateFunction;
    this.root = value;
    if (validate(this.rounded(value))) return [];
    return (validate.errors ?? [])
      .filter(({ keyword }) => keyword !== "if" && keyword !== "false schema")
      .map((error) => ({ ...error, schema: this.translation.origins.get(error.parentSchema ?? {}) ?? schema }));
  }

  /** Ajv knows only doubles. The keyword `exact` finds the digits again. */
  private rounded(value: Json): unknown {
    if (isScalar(value)) return isNumber(value) ? Number(String(value)) : value;
    const copy = Array.isArray(value)
      ? value.map((item) => this.rounded(item))
      : Object.fromEntries(Object.entries(value).map(([key, item]) => [key, this.rounded(item)]));
    this.originals.set(copy, value as Record<string, Json>);
    return copy;
  }
}
