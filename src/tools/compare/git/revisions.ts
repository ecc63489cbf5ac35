import { createHash } from "node:crypto";
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import type { PlanContext } from "../../../plan/builder";
import { ProjectFiles } from "../../../project/files";
import { Project } from "../../../project/project";
import type { Source } from "../../../template/syntax/source";
import type { Revision } from "../contracts/exchange";
import type { OldCode } from "./old-code";
import type { Snapshot } from "./snapshot";
import { filesIn } from "./snapshot";

type Definitions = ReturnType<PlanContext["definitionsFor"]>;
type Context = Omit<Revision, "contracts" | "isChosen">;

const digest = (bytes: Buffer): string => createHash("sha256").update(bytes).digest("hex");

export function presentContext(project: Project): Context {
  return {
    project,
    digestOf: ({ text, file = "" }) => digest(project.files.bytes(project.locateFile(text, file))),
    doubts: new Map(),
  };
}

/** BASE's files, with the working tree's settings and steps. */
export function projectAt({ root }: Snapshot, { settings, files, code }: Project): Project {
  const { headers, variables, envelope, followRedirects, baseUrl } = settings;
  const folder = files.relative(settings.shapes ?? join("features", "shapes"));
  // If the folder of shapes has moved since, the nearest folder of that name will do.
  const shapes = [folder, ...filesIn(root).flatMap((file) => /^(?:.*[\\/])?shapes(?=[\\/])/.exec(file) ?? [])].find(
    (each) => existsSync(join(root, each)),
  );
  return new Project({
    files: new ProjectFiles(root),
    code: { vocabulary: code.vocabulary },
    settings: {
      headers,
      variables,
      envelope,
      followRedirects,
      baseUrl,
      shapes,
      definitions:
        settings.definitions && existsSync(resolve(root, settings.definitions)) ? settings.definitions : undefined,
      filesRoot: files.relative(settings.filesRoot) || ".",
    },
  });
}

/** Where only BASE's code could define a name, the working tree's definition stands in, with a doubt if they may differ. */
export function oldContext(old: Project, present: Project, code: OldCode, snapshot: Snapshot): Context {
  const [doubts, shapesInCode] = [new Map<string, string>(), code.shapes()];
  const checked = new Set<string>();
  const doubtUnless = (name: string, isSure: () => boolean): void => {
    if (!checked.has(name) && !isSure())
      doubts.set(name, `${name} comes from support code that has changed, and the old code is not run`);
    checked.add(name);
  };
  doubtUnless("envelope", () => code.hasEnvelope(present.settings.envelope));

  const definitionsFor = (feature: string): Definitions => {
    const [written, now] = [old.definitionsFor(feature), present.definitionsFor(feature)];
    const shape = (name: string): Source | undefined => {
      const own = written.shape(name) ?? shapesInCode.get(name);
      const standIn = own ? undefined : now.shape(name);
      if (standIn) doubtUnless(name, () => standIn.file === undefined && code.areUnchanged());
      return own ?? standIn;
    };
    return {
      shape,
      wildcard(name) {
        if (shape(name)) return undefined;
        const wildcard = now.wildcard(name);
        doubtUnless(
          name,
          () =>
            !!wildcard &&
            ((wildcard.pattern && code.hasPattern(name, wildcard.pattern)) || code.keepsDefinitionOf(name)),
        );
        return wildcard ?? { test: () => false };
      },
      names: () => written.names(),
      file: (name, from) => written.file(name, from),
      addShape: (name, source) => written.addShape(name, source),
      get shapeCache() {
        return written.shapeCache;
      },
    };
  };
  return {
    project: Object.assign(old.with(), { definitionsFor }),
    digestOf(source) {
      snapshot.checkOut(resolve(snapshot.root, dirname(source.file ?? ""), source.text));
      return presentContext(old).digestOf(source);
    },
    doubts,
  };
}
