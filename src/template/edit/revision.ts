import { formatPath, type Segment } from "../../json/path";
import { isYaml } from "../bind/forms/file";
import { type Library, mapSources } from "../bind/library";
import { positionIn, type Source, type Span } from "../syntax/source";
import { applyEdits, type Edit } from "./edit";

export interface Change {
  /** "$.likes is now a string". */
  words: string;
  /** In the file as it was. */
  line: number;
}

export interface SourceRevision {
  source: Source;
  edits: Edit[];
  changes: Change[];
}

/** What would make a template match a value. */
export class Revision {
  /** Why some differences remain. */
  readonly left: string[] = [];
  private readonly bySource = new Map<string, SourceRevision>();

  get sources(): SourceRevision[] {
    return [...this.bySource.values()].filter(({ edits }) => edits.length > 0);
  }

  of(source: Source): SourceRevision {
    const key = sourceKey(source);
    const revision = this.bySource.get(key) ?? { source, edits: [], changes: [] };
    this.bySource.set(key, revision);
    return revision;
  }

  /** The source with its edits made. */
  readonly edited = (source: Source): Source => ({ ...source, text: applyEdits(source.text, this.of(source).edits) });

  note({ source, syntax }: { source: Source; syntax: Span }, path: Segment[], words: string): void {
    const { line } = positionIn(source, syntax.start);
    this.of(source).changes.push({ words: `${formatPath(path)} ${words}`, line });
  }

  leave(path: Segment[], reason: string): void {
    this.left.push(`${formatPath(path)} ${reason}`);
  }
}

/** The library for binding `source`. It adds the keys of that, and of each shape and file that it reads, to `reads`. */
export function trackingReads(source: Source, library: Library, reads: Set<string>): Library {
  reads.add(sourceKey(source));
  return mapSources(library, (read) => {
    reads.add(sourceKey(read));
    return read;
  });
}

/** Why a source cannot be edited, if it cannot. */
export function refusalOf(source: Source): string | undefined {
  if (source.file === undefined) return `is in the shape ${source.shape}, which is defined in code`;
  return isYaml(source) ? `is in ${source.file}, and YAML is not rewritten` : undefined;
}

/** A file is read anew for each use, so its sources are told apart by place. */
export function sourceKey({ file, line = 1, shape }: Omit<Source, "text">): string {
  return `${file ?? shape ?? ""}:${line}`;
}
