import type { Diagnostic } from "../contract/diagnostic";
import { diagnosticText } from "../contract/diagnostic";
import { loadFeatures, withoutLines } from "../project/features";
import { isOutside, isTemplateFile } from "../project/files";
import { writeFiles } from "../project/write";
import { count } from "../text/words";
import { formattedFeature, formattedShape } from "../tools/format";
import { profileArguments } from "../tools/workspace/configuration";
import { Workspace } from "../tools/workspace/workspace";
import { defineCommand, FINDINGS, FINE, PROFILE_OPTIONS } from "./command";

const HELP = {
  summary: "Lays out features and shape files. It leaves a file with a mistake as it is.",
  operands: "[PATHS…]",
  options: {
    check: { type: "boolean", default: false, help: "Writes nothing, and exits with 1 if a file would change" },
    ...PROFILE_OPTIONS,
  },
} as const;

export const command = defineCommand(HELP, async (values, paths) => {
  const featurePaths = paths.filter((path) => !isTemplateFile(path));
  const workspace = await Workspace.open(profileArguments(values), featurePaths);
  const { project, lintContext, configuration } = workspace;
  // Every scenario of a file is laid out, whatever the profile's tags leave out.
  const { defaultDialect, paths: patterns } = configuration.sources;
  const features =
    paths.length > featurePaths.length && featurePaths.length === 0
      ? []
      : await loadFeatures(project, { defaultDialect, paths: patterns.map(withoutLines) });
  const { definitions, files } = project;
  const isChosen = (file: string): boolean =>
    paths.length === 0 || featurePaths.some((path) => !isOutside(files.absolute(path), files.absolute(file)));
  const shapes = definitions.shapePathsFor(features.map(({ file }) => file)).filter(isChosen);
  const results = [
    ...features.map((feature) => formattedFeature(feature, lintContext)),
    ...Array.from(new Set([...shapes, ...paths.filter(isTemplateFile).map((path) => files.relative(path))]), (file) =>
      formattedShape(file, project),
    ),
  ];
  if (results.length === 0) throw new Error("No features or shape files were found.");

  const [changed, refused] = [
    results.filter(({ before, after }) => before !== after),
    results.filter(({ mistakes }) => mistakes.length > 0),
  ];
  if (!values.check) writeFiles(changed.map(({ file, after }) => ({ path: file, content: after })));
  for (const { mistakes } of refused) console.log(`${diagnosticText(mistakes[0] as Diagnostic)}\n`);
  for (const { file } of changed) console.log(`${values.check ? "would change" : "changed"}  ${file}`);
  console.log(`${changed.length} of ${count(results.length, "file")} ${values.check ? "would change" : "changed"}.`);
  if (refused.length > 0)
    console.log(`${count(refused.length, "file has a mistake, and was", "files have mistakes, and were")} left alone.`);
  return refused.length > 0 || (values.check && changed.length > 0) ? FINDINGS : FINE;
});
