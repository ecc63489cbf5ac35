import { readFileSync } from "node:fs";
import { gherkin } from "../helpers/project.mjs";
import { inTurn, json, redirect, reply, startServer } from "../helpers/server.mjs";
import { suite } from "../helpers/suite.mjs";

const order = { id: 1, total: 2.5, payment: { by: "invoice", days: 30 } };
const other = await startServer();
const { url } = await startServer({
  "/v1/orders/1": json({ ...order, paidAt: null, more: 1 }),
  "/v1/orders/2": json({ id: "2", total: 2.6, pin: "1234", paidAt: "today" }),
  "/v1/orders/3": json({ ...order, payment: { by: "card", last4: "1", token: "hunter2-hunter2" } }),
  "/v1/orders/4": json({}, { status: 404 }),
  "/v1/orders/5": reply("<p>", { type: "text/html" }),
  "/v1/orders/6": reply(""),
  "/v1/orders/7": reply(JSON.stringify(order).replace("1", "9223372036854775808")),
  "/v1/orders/8": inTurn(json({}, { status: 503 }), json(order)),
  "/v1/orders/9": redirect("/v1/orders/1", 303),
  "/v1/receipts": reply("No thanks", { type: "text/plain" }),
  "/v1/nowhere": json({}, { status: 404 }),
  "/v1/orders": (request, response) => {
    const total = /total=(\w+)/.exec(request.url)?.[1];
    const refusal = json({ title: "No" }, { status: 422, type: "application/problem+json" });
    const list = json(
      [order, order].map((each) => ({ ...each, total: 0 })),
      { headers: total && { "x-total": total } },
    );
    (request.method === "POST" ? refusal : list)(request, response);
  },
});

const { passes, fails, checkMessages } = suite("openapi", {
  baseUrl: `${url}/v1`,
  files: { "shop.yaml": readFileSync(new URL("shop.yaml", import.meta.url)) },
  support: `
    configure({ openapi: "shop.yaml" });
    defineFactory("seed", async (_, { request }) => (await request("POST", "/seed")).body);
    defineFactory("order", async (_, { request }) => (await request("GET", "/orders/7")).body);
    When("my step reads an order", async function () { await contract(this).request("GET", "/orders/7"); });`,
});

passes("a response that conforms, with a field that the file does not name", 'When I GET "/orders/1"');
passes(
  "a request that is wrong on purpose",
  gherkin`
    When I POST to "/orders" with:
      """
      { total: "much" }
      """
    Then the response status should be 422
    When I GET "/nowhere"
    Then the response status should be 404`,
);
passes("another host", `When I GET "${other.url}/anything"`);
passes("a poll that ends well", 'When I poll "/orders/8" for up to 20 seconds\nThen the response status should be 200');
passes("a redirect that changes the method", 'Given redirects are followed\nWhen I DELETE "/orders/9"');
passes("a factory's operation that the file lacks", "Given the following seed exists:\n  | a | 1 |");

fails("differences in the body", 'When I GET "/orders/2"');
fails("the closest branch, and a secret", 'When I GET "/orders/3"');
fails("the same fault in each item", 'When I GET "/orders?total=2"');
fails("a status that the file lacks", 'When I GET "/orders/4"');
fails("an operation that the file lacks", 'When I GET "/order"');
fails("another content type", 'When I GET "/orders/5"');
fails("text that does not fit", 'When I POST to "/receipts"');
fails("an empty body", 'When I GET "/orders/6"');
fails("a header that is missing", 'When I GET "/orders"');
fails("a header that does not fit", 'When I GET "/orders?total=many"');
fails("a project's own step", "When my step reads an order");
fails("a factory's response", "Given the following order exists:\n  | a | 1 |");
checkMessages();
