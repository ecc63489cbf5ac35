export const FINE = 0;
export const FINDINGS = 1;
export const MISUSE = 2;

/** Gives the exit code. Whatever it throws is misuse. */
export type Command = (args: string[]) => Promise<number>;
