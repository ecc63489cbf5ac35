import type { FeatureDraft } from "../../contract/draft";
import type { YamlDialect } from "../../openapi/reading/data";
import type { DataNode } from "../../openapi/reading/data-node";

export interface ImportOptions {
  /** Objects allow fields that the input does not name. */
  open: boolean;
  /** A request with nothing to match gets an empty template, for `update` to fill. */
  record: boolean;
  /** The file that `--environment` names. */
  environment?: DataNode;
  /** Every field of a response may be null. */
  nullable?: boolean;
  /** Adds scenarios for the refusals that a description documents. */
  errors?: boolean;
  /** Only the operations with one of these tags, and with one of these methods. */
  tags?: string[];
  methods?: string[];
  /** Values for path parameters, by name. */
  parameters?: Map<string, string>;
  /** Whether the project has a step with this text already. */
  isStep?(text: string): boolean;
  progress(line: string): void;
}

export interface Imported {
  /** Each is written to a file that is named after it, or after `fileName`. */
  features: (FeatureDraft & { fileName?: string })[];
  /** Shapes, and files that requests send. Paths start from the features' folder, and cannot leave it. */
  files: { path: string; content: string | Buffer }[];
  untranslated: { place: string; what: string }[];
  /** What the user should know before the first run. */
  notes: string[];
  /** Where the input says that the API is. */
  address?: string;
  /** The environment variables that the features read. */
  environment: string[];
}

/** Turns one kind of file into contracts. It writes nothing itself. */
export interface Importer {
  /** As in "This is not an OpenAPI description". */
  name: string;
  dialect?: YamlDialect;
  recognises(input: DataNode): boolean;
  translate(inputs: DataNode[], options: ImportOptions): Imported;
}
