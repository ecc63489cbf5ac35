const JSON_TYPES = ["Any", "String", "Number", "Integer", "Boolean", "Null", "Array", "Object"] as const;
const FORMATS = [
  "UUID",
  "Email",
  "URL",
  "Date",
  "Time",
  "DateTime",
  "LocalDateTime",
  "Duration",
  "IPv4",
  "IPv6",
] as const;
const RUBY_NAMES = { Fixnum: "Integer", Float: "Number", Numeric: "Number", Hash: "Object", NilClass: "Null" } as const;

export const TYPE_NAMES = [...JSON_TYPES, ...FORMATS, "Timestamp"] as const;

export type TypeName = (typeof TYPE_NAMES)[number];
export type FormatName = (typeof FORMATS)[number];

const BY_LOWER_CASE = new Map<string, TypeName>(
  [...TYPE_NAMES.map((name) => [name, name] as const), ...Object.entries(RUBY_NAMES)].map(([spelling, name]) => [
    spelling.toLowerCase(),
    name,
  ]),
);

export function typeNamed(spelling: string): TypeName | undefined {
  return BY_LOWER_CASE.get(spelling.toLowerCase());
}

export function isFormat(type: TypeName): type is FormatName {
  return (FORMATS as readonly string[]).includes(type);
}

/** Why a shape or a custom wildcard cannot have this name, if it cannot. */
export function nameProblem(name: string): string | undefined {
  if (!/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name))
    return `"${name}" cannot be a name: use letters and digits, as in OrderLine`;
  return typeNamed(name) && `"${name}" is the name of a built-in type: choose another`;
}
