import { gherkin as g } from "../helpers/project.mjs";
import { json, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const api = await startServer({
  "/orders": async (seen, response) => {
    json({})(seen, response);
    for (const event of [{ type: "ping" }, { type: "paid", total: 5 }])
      await fetch(JSON.parse(seen.body).url, {
        method: "POST",
        headers: { "x-event": event.type, "content-type": "application/json" },
        body: JSON.stringify(event),
      }).catch(() => {});
  },
});
const { passes, fails, checkMessages } = suite("webhooks", { baseUrl: api.url });

const ORDER = g`
  Given a webhook listener "hook"
  When I POST to "/orders" with:
    """
    { url: "@{hook.url}" }
    """`;
const wait = (seconds) => `Then the listener "hook" should receive a POST within ${seconds} seconds`;
const body = (verb, template) => `And the received body should ${verb}:\n"""\n${template}\n"""`;
const steps = (...lines) => [ORDER, ...lines].join("\n");

passes(
  "the awaited one comes after another",
  steps(wait(20), 'And the received header "X-Event" should be "paid"', body("match", '{ type: "paid", total: 5 }')),
);
passes(
  "two waits, in any order",
  steps(wait(20), body("include", "{ total: 5 }"), wait(20), body("match", '{ type: "ping" }')),
);
fails("an extra field, shown on the nearest", steps(wait(1), body("match", '{ type: "paid", sum: 5 }')));
fails("a part that none has", steps(wait(1), body("include", '{ type: "paid", total: 6 }')));
fails("a header that none has", steps(wait(1), 'And the received header "X-Event" should be "sent"'));
fails("one request does not serve two waits", steps(wait(20), wait(20), wait(0.2)));
fails("another method", steps('Then the listener "hook" should receive a PUT within 1 second'));
fails("an unknown listener", steps('Then the listener "hok" should receive a POST within 1 second'));
fails("a check without a wait", steps('Then the received header "X-Event" should be "paid"'));
fails("a listener's name is a variable's", 'Given a webhook listener "env"');

checkMessages();
