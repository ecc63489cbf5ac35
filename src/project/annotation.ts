import { existsSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { reveal } from "../text/words";
import { isOutside } from "./files";

const percent = (character: string): string => encodeURIComponent(character);

/** A workflow command of GitHub Actions, which marks the line in a pull request. */
export function annotation(file: string, line: number, title: string, message: string, column?: number): string {
  const path = relative(repositoryOf(resolve(file)), resolve(file)).replaceAll("\\", "/");
  const [name, heading] = [path, title].map((text) => text.replace(/[%\r\n:,]/g, percent));
  const place = `file=${name},line=${line}${column === undefined ? "" : `,col=${column}`}`;
  return `::error ${place},title=${heading}::${reveal(message).replace(/[%\n]/g, percent)}`;
}

/** GitHub wants a path from the top of the repository, which may be checked out into a folder of the workspace. */
function repositoryOf(path: string): string {
  const workspace = process.env.GITHUB_WORKSPACE ?? ".";
  for (
    let folder = dirname(path);
    !isOutside(workspace, folder) && folder !== dirname(folder);
    folder = dirname(folder)
  )
    if (existsSync(join(folder, ".git"))) return folder;
  return workspace;
}

/** A response's text must not be taken for a workflow command. */
export function withoutCommands(text: string): string {
  return text.replace(/(?<=^\s*):(?=:)|#(?=#\[)/gm, (character) => `${character} `);
}
