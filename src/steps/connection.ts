import type { Source } from "../template/syntax/source";
import { type Block, Given } from "./wording";

export const connectionSteps = [
  Given("the API is at {string}", (url: Source) => ({ kind: "setAddress", url })),
  Given("the request header {string} is {string}", (name: Source, value: Source) => ({
    kind: "setHeaders",
    headers: [[name, value]],
  })),
  Given("the request headers are:", (block: Block) => ({ kind: "setHeaders", headers: block.pairs() })),
  Given("the request header {string} is not sent", (name: Source) => ({ kind: "withholdHeader", name })),
  Given("I authenticate as {string} with password {string}", (user: Source, password: Source) => ({
    kind: "useBasic",
    user,
    password,
  })),
  Given("I use the bearer token {string}", (token: Source) => ({ kind: "useBearer", token })),
  Given("I have a(n) {word} session", (name: Source) => ({ kind: "useSession", name })),
  Given("the cookie {string} is {string}", (name: Source, value: Source) => ({ kind: "setCookie", name, value })),
  Given("the cookies are cleared", () => ({ kind: "clearCookies" })),
  Given("redirects are followed", () => ({ kind: "setRedirects", follow: true })),
  Given("redirects are not followed", () => ({ kind: "setRedirects", follow: false })),
  Given("requests time out after {float} second(s)", (seconds: number) => ({ kind: "setTimeout", seconds })),
  Given("the app's request has the properties:", (block: Block) => ({
    kind: "setAppProperties",
    cells: block.pairs(),
  })),
  Given("TLS certificates are not checked", () => ({ kind: "trustAnyCertificate" })),
];
