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
  progress(line: string): void;
}

export interface Imported {
  /** Each is written to a file that is named after it, or after `fileName`. */
  features: (FeatureDraft & { fileName?: string })[];
  /** Shapes, and files that requests send. Paths start from the features' folder, and cannot leave it. */
  files: { path: string; content: string | Buffer }[];
  untranslated: { place: string; what: string }[];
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
