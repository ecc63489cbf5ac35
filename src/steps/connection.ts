import { Given } from "@cucumber/cucumber";
import { toHeaderMap } from "../http/message";
import { basicCredentials, normalizeBaseUrl } from "../http/url";
import { textPairs } from "../support/cells";
import { toMilliseconds } from "../support/deadline";
import type { FeatureStep } from "../support/feature-step";
import { OWN_DEADLINE, step } from "../support/step";
import type { Source } from "../template/source";

Given(
  "the API is at {string}",
  step((scenario, url: Source) => {
    scenario.conversation.overrides.baseUrl = normalizeBaseUrl(scenario.text(url));
  }),
);

Given(
  "the request header {string} is {string}",
  step((scenario, name: Source, value: Source) => {
    scenario.conversation.setHeaders(toHeaderMap([[scenario.text(name), scenario.text(value)]]));
  }),
);

Given(
  "the request headers are:",
  step((scenario, block: FeatureStep) => {
    scenario.conversation.setHeaders(toHeaderMap(textPairs(scenario, block)));
  }),
);

Given(
  "the request header {string} is not sent",
  step((scenario, name: Source) => scenario.conversation.withhold(scenario.text(name))),
);

Given(
  "I authenticate as {string} with password {string}",
  step((scenario, user: Source, written: Source) => {
    const password = scenario.text(written);
    scenario.secrets.add(password);
    scenario.conversation.setHeaders({ authorization: basicCredentials(scenario.text(user), password) });
  }),
);

Given(
  "I use the bearer token {string}",
  step((scenario, written: Source) => {
    const token = scenario.text(written);
    scenario.secrets.add(token);
    scenario.conversation.setHeaders({ authorization: `Bearer ${token}` });
  }),
);

Given(
  "I have a(n) {word} session",
  OWN_DEADLINE,
  step(async ({ conversation }, name: Source) => {
    conversation.identity = await conversation.session(name.text);
  }),
);

Given(
  "the cookie {string} is {string}",
  step((scenario, name: Source, value: Source) => {
    scenario.conversation.identity.cookies.give(scenario.text(name), scenario.text(value));
  }),
);

Given(
  "the cookies are cleared",
  step(({ conversation }) => conversation.identity.cookies.clear()),
);

Given(
  "redirects are followed",
  step(({ conversation }) => {
    conversation.overrides.followRedirects = true;
  }),
);

Given(
  "redirects are not followed",
  step(({ conversation }) => {
    conversation.overrides.followRedirects = false;
  }),
);

Given(
  "requests time out after {float} second(s)",
  step(({ conversation }, seconds: number) => {
    conversation.overrides.timeout = toMilliseconds(seconds);
  }),
);

Given(
  "TLS certificates are not checked",
  step(({ conversation }) => {
    conversation.overrides.verifyTls = false;
  }),
);
