import type { JsonObject } from "../../json/value";
import { Registry } from "./registry";
import type { SetUp } from "./set-up";

export type Factory = (fields: JsonObject, setUp: SetUp) => unknown;

export const factories = new Registry<Factory>("factory", "defineFactory");
