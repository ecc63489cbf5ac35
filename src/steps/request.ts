import { defineParameterType, Given, When } from "@cucumber/cucumber";
import { docStringBody, fileBody, textBody, typeOfDocString, upload } from "../support/bodies";
import { readRecord, textPairs } from "../support/cells";
import type { FeatureStep } from "../support/feature-step";
import { followLink, followLocation, poll, request, requestAsOnTheWire, requestGraphql } from "../support/requests";
import { OWN_DEADLINE, step } from "../support/step";
import type { Source } from "../template/source";

// {word} would also take a project's own steps, such as: I click "Save"
defineParameterType({
  name: "contracts-method",
  regexp: /[A-Z][A-Z-]*[A-Z]/,
  useForSnippets: false,
  transformer: (method) => method,
});

Given(
  "the query parameters are:",
  step((scenario, block: FeatureStep) => {
    scenario.conversation.draft.query.push(...textPairs(scenario, block));
  }),
);

Given(
  "the request body is:",
  step((scenario, block: FeatureStep) => {
    scenario.conversation.draft.setBody(docStringBody(scenario, block.docString()));
  }),
);

Given(
  "the raw request body is:",
  step(({ conversation }, block: FeatureStep) => {
    conversation.draft.setBody(textBody(block.docString().text, typeOfDocString(block.docString())));
  }),
);

Given(
  "the request body is the file {string}",
  step((scenario, file: Source) => scenario.conversation.draft.setBody(fileBody(scenario, file))),
);

Given(
  "the form fields are:",
  step((scenario, block: FeatureStep) => {
    scenario.conversation.draft.form.push(...textPairs(scenario, block));
  }),
);

Given(
  "the file {string} is attached as {string}",
  step((scenario, file: Source, field: Source) => {
    scenario.conversation.draft.uploads.push(upload(scenario, file, field));
  }),
);

Given(
  "the file {string} is attached as {string} with type {string}",
  step((scenario, file: Source, field: Source, type: Source) => {
    scenario.conversation.draft.uploads.push(upload(scenario, file, field, type));
  }),
);

Given(
  "the GraphQL variables are:",
  step((scenario, block: FeatureStep) => {
    scenario.conversation.draft.graphqlVariables = readRecord(scenario, block);
  }),
);

When(
  "I {contracts-method} (to ){string}",
  OWN_DEADLINE,
  step((scenario, method: Source, url: Source) => request(scenario, method, url)),
);

When(
  "I {contracts-method} (to ){string} with:",
  OWN_DEADLINE,
  step((scenario, method: Source, url: Source, block: FeatureStep) =>
    request(scenario, method, url, { body: block.docString() }),
  ),
);

When(
  "I {contracts-method} (to ){string} with a(n) {word} session",
  OWN_DEADLINE,
  step((scenario, method: Source, url: Source, session: Source) => request(scenario, method, url, { session })),
);

When(
  "I {contracts-method} (to ){string} with a(n) {word} session and:",
  OWN_DEADLINE,
  step((scenario, method: Source, url: Source, session: Source, block: FeatureStep) =>
    request(scenario, method, url, { session, body: block.docString() }),
  ),
);

When(
  "I send the request:",
  OWN_DEADLINE,
  step((scenario, block: FeatureStep) => requestAsOnTheWire(scenario, block.docString())),
);

When(
  "I send the GraphQL query to {string}:",
  OWN_DEADLINE,
  step((scenario, url: Source, block: FeatureStep) => requestGraphql(scenario, url, block.docString())),
);

When("I follow the Location header", OWN_DEADLINE, step(followLocation));

When("I follow the link at {string}", OWN_DEADLINE, step(followLink));

When(
  "I poll {string} for up to {float} second(s)",
  OWN_DEADLINE,
  step((scenario, url: Source, seconds: number) => poll(scenario, url, seconds)),
);

When("I poll {string} for up to {float} second(s) every {float} second(s)", OWN_DEADLINE, step(poll));
