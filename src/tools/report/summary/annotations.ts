import { existsSync } from "node:fs";
import { relative, resolve } from "node:path";
import { count, reveal } from "../../../text/words";
import type { Cause } from "../causes";
import type { PlacedSlip } from "../slips";
import { differencesIn } from "./blocks";

const percent = (character: string): string => encodeURIComponent(character);

/** A workflow command of GitHub Actions, which marks the line in a pull request. */
function annotation(file: string, line: number, title: string, message: string): string {
  const path = relative(process.env.GITHUB_WORKSPACE ?? ".", resolve(file)).replaceAll("\\", "/");
  const [name, heading] = [path, title].map((text) => text.replace(/[%\r\n:,]/g, percent));
  return `::error file=${name},line=${line},title=${heading}::${reveal(message).replace(/[%\n]/g, percent)}`;
}

export function annotationsOf(causes: Cause[], slips: PlacedSlip[]): string[] {
  return [
    ...slips.map(({ file, line, message }) => annotation(file, line, "A mistake in a feature", message)),
    ...causes.map((cause) => {
      const { difference, remark, attempt, line, message } = cause.example;
      const title = `Affects ${count(cause.attempts.length, "scenario")}`;
      const words = difference ? differencesIn([cause]) : (remark ?? message);
      // A shape that support code defines has no file.
      return difference?.file && difference.line && existsSync(difference.file)
        ? annotation(difference.file, difference.line, title, words)
        : annotation(attempt.pickle.uri, line, title, words);
    }),
  ];
}

/** A response's text must not be taken for a workflow command. */
export function withoutCommands(text: string): string {
  return text.replace(/(?<=^\s*):(?=:)|#(?=#\[)/gm, (character) => `${character} `);
}
