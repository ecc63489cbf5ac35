import type { JsonObject } from "../../json/value";
import type { SetUp } from "./set-up";

export type Factory = (fields: JsonObject, setUp: SetUp) => unknown;
