import { StepError } from "../../text/step-error";
import { count } from "../../text/words";

/** A timer set for longer would fire at once. */
export const LONGEST_WAIT = 2 ** 31 - 2000;

export function durationText(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : count(Math.round(milliseconds) / 1000, "second");
}

export function toMilliseconds(seconds: number): number {
  if (!(seconds > 0)) throw new StepError("The number of seconds must be above 0.");
  return Math.min(seconds * 1000, LONGEST_WAIT);
}

/** Our steps turn Cucumber's timeout off, so the user's code that they call needs this one. */
export async function within<Result>(
  milliseconds: number,
  what: string,
  work: Result | Promise<Result>,
): Promise<Result> {
  let timer: NodeJS.Timeout | undefined;
  const late = new Promise<never>((_, reject) => {
    const message = `${what} did not finish within ${durationText(milliseconds)}. The timeout setting allows longer.`;
    timer = setTimeout(() => reject(new StepError(message)), milliseconds);
  });
  try {
    return await Promise.race([work, late]);
  } finally {
    clearTimeout(timer);
  }
}
