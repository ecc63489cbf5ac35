import { formatPath, type Segment } from "../json/path";
import { type Library, throughSources } from "../template/library";
import { positionIn, type Source, type Span } from "../template/source";
import type { Edit } from "./edit";

export interface Change {
  /** "$.likes was an integer, and is now a string". */
  words: string;
  /** In the file as it was. */
  line: number;
  /** A field was removed or retyped. */
  mayBreak: boolean;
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
    const key = keyOf(source);
    const revision = this.bySource.get(key) ?? { source, edits: [], changes: [] };
    this.bySource.set(key, revision);
    return revision;
  }

  note({ source, syntax }: { source: Source; syntax: Span }, path: Segment[], words: string, mayBreak: boolean): void {
    const { line } = positionIn(source, syntax.start);
    this.of(source).changes.push({ words: `${formatPath(path)} ${words}`, line, mayBreak });
  }

  leave(path: Segment[], reason: string): void {
    this.left.push(`${formatPath(path)} ${reason}`);
  }
}

/** The library for binding `source`. It adds the keys of that, and of each shape and file that it reads, to `reads`. */
export function notingReads(source: Source, library: Library, reads: Set<string>): Library {
  reads.add(keyOf(source));
  return throughSources(library, (read) => {
    reads.add(keyOf(read));
    return read;
  });
}

/** A file is read anew for each use, so its sources are told apart by place. */
export function keyOf({ file, line = 1, shape }: Omit<Source, "text">): string {
  return `${file ?? shape ?? ""}:${line}`;
}
