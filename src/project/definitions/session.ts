import type { SetUp } from "./set-up";

/** What a session sends with each request, besides the cookies that signing in has set. */
export interface SessionCredentials {
  headers?: Record<string, string | string[]>;
  cookies?: Record<string, string>;
}

// biome-ignore lint/suspicious/noConfusingVoidType: a sign-in that only collects cookies returns nothing.
type SignInResult = SessionCredentials | void;
export type SignIn = (setUp: SetUp) => SignInResult | Promise<SignInResult>;

export interface Session {
  signIn: SignIn;
  scope: "scenario" | "worker";
}
